"""Records what crosses a network of the tests' own, and plays it back."""

import contextlib
import socket
import struct
from collections import defaultdict

from harness import EXIT_DEADLINE_S

HELLO_BYTES = 60
ETH_P_ALL, SO_RCVBUFFORCE = 3, 33
SOL_PACKET, PACKET_ADD_MEMBERSHIP, PACKET_MR_PROMISC = 263, 1, 1


class Capture:
    """The TCP payloads that cross one bridge, by source and destination."""

    def __init__(self, bridge):
        promiscuous = struct.pack("iHH8x", socket.if_nametoindex(bridge), PACKET_MR_PROMISC, 0)
        self._tap = socket.socket(socket.AF_PACKET, socket.SOCK_DGRAM, 0)
        self._tap.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 1 << 26)
        self._tap.setsockopt(SOL_PACKET, PACKET_ADD_MEMBERSHIP, promiscuous)
        self._tap.bind((bridge, ETH_P_ALL))
        self._segments = defaultdict(dict)

    def streams(self):
        with contextlib.suppress(BlockingIOError):
            while packet := self._tap.recv(1 << 17, socket.MSG_DONTWAIT):
                if packet[0] == 0x45 and packet[9] == socket.IPPROTO_TCP:
                    source, target, sequence = struct.unpack("!HHI", packet[20:28])
                    ends = (
                        (socket.inet_ntoa(packet[12:16]), source),
                        (socket.inet_ntoa(packet[16:20]), target),
                    )
                    if payload := packet[20 + (packet[32] >> 4) * 4 :]:
                        self._segments[ends][sequence] = payload
        return {ends: list(segments.values()) for ends, segments in self._segments.items()}

    def to(self, address):
        return next((s for (_, target), s in self.streams().items() if target == address), [])

    def everything(self):
        return b"".join(b"".join(segments) for segments in self.streams().values())

    def replay(self, address, connection):
        """Gives all that comes back. It times out unless the other side ends the connection."""
        first, *frames = self.to(address)
        answer = b""
        with connection:
            connection.settimeout(EXIT_DEADLINE_S)
            connection.connect(address)
            with contextlib.suppress(ConnectionError):
                connection.sendall(first)
                answer = connection.recv(4096)
                connection.sendall(b"".join(frames))
                while more := connection.recv(4096):
                    answer += more
        return answer
