/* Every frame of the protocol, with its fields in order. docs/protocol.md tells the sequence. (a
 * b)* repeats to the end of the frame, and n(a b) is a count followed by that many. */
#pragma once

enum {
    PROTOCOL_VERSION = 4,
    MAX_FRAME_BYTES = 256 << 20,
    BATCH_BYTES = 1 << 20,  /* A frame that gathers small items is sent once it is this full. */
    MAX_NAME_BYTES = 64,    /* The name of a host, a phase or a counter, with its NUL. */
    AGENT_FILES = 32,       /* The open files that an agent needs beside one per process. */
    PROCESS_FILES = 64,     /* Those that a process needs beside its links, strangers included. */
    PROCESS_KIB = 250,      /* The memory of a vertex process, roughly. */
    MOST_LOG_LINES = 10000, /* The lines of cleave_log that a process passes on in one step. */
    HEARTBEAT_MS = 250,
    SUSPENDED_MS = 1000, /* Such a gap between ticks or heartbeats means that a side stood still. */
};

typedef enum {
    /* Host agent and coordinator. `process` counts from 0 on each host. */
    FRAME_JOIN = 1,   /* up: see below */
    FRAME_WELCOME,    /* down: silence in ms after which the other side is dead, or 0 */
    FRAME_SPAWN,      /* down: further processes, whether other machines have to reach them */
    FRAME_RELAY,      /* both ways: (process, frame as bytes)* */
    FRAME_EXITED,     /* up: process, exit status, signal */
    FRAME_HOST_ERROR, /* up: text */
    FRAME_HEARTBEAT,  /* both ways */
    FRAME_RESTART,    /* down: process */
    FRAME_SIGNAL,     /* down: process, a process_signal_kind */
    FRAME_STOP,       /* down: error text, empty if the run finished */
    FRAME_DIE,        /* down: the fault `lose` */
    FRAME_TASK,       /* down: program, whether the run recovers, --exec's executable and script */
    FRAME_FITNESS,    /* up: see below */

    /* Vertex process and coordinator, inside FRAME_RELAY. `link` counts from 0 in each process. */
    FRAME_LISTENING = 20, /* up: pid, address */
    FRAME_SETUP,          /* down: see below */
    FRAME_VERTICES,       /* down, as often as it takes: see below */
    FRAME_FAULTS,         /* down, after each of those: see below */
    FRAME_DIAL,           /* down: link, generation, address */
    FRAME_LINK_DOWN,      /* up: link, generation, whether it had opened, cause */
    FRAME_READY,          /* up */
    FRAME_RELEASE,        /* down: see below */
    FRAME_DONE,           /* up: see below */
    FRAME_COLLECT,        /* down */
    FRAME_OUTPUT,         /* up: see below */
    FRAME_FAILURE,        /* up: vertex + 1 or 0 for the process itself, text */
    FRAME_PING,           /* down, and up in answer */
    FRAME_REPLAY,  /* down: a past step's receipt and FRAME_RELEASE; up, bare, when it is done */
    FRAME_SEVER,   /* down: link */
    FRAME_LOG,     /* up: vertex, text */
    FRAME_RUNNING, /* up: the vertex that runs as the process dies, or gets SIGNAL_ASK */

    /* Two vertex processes. A `slot` numbers the ports of all the vertices in a process. */
    FRAME_RESUME = 40, /* generation, data frames received. In generation 1, the dialer only. */
    FRAME_DATA,        /* step, (slot + 1, message)*, then 0 if it is the step's last frame */
} frame_type;

/* FRAME_JOIN: version, name, most vertex processes, the limit that sets that, most processes of any
 * kind, the limit that sets that, most open files, KiB of memory, cores, advertised address.
 *
 * FRAME_FITNESS: why the host cannot run the task or nothing, whether it has --trust-build, the
 * fingerprint of the program's file, that of the file together with the modules that it loaded.
 *
 * FRAME_SETUP: process number in the run, whether it replaces one that died, program, command for
 * --exec, seed, the globals of known.h, recovery, trace, whether to list the faults, n(key, value,
 * ID + 1 of the vertex with that label or 0), n(peer process, link key), slot count, vertex count,
 * whether there are weights, whether there are labels, whether there are inputs, and if so their
 * file's name.
 *
 * FRAME_VERTICES: (ID, n(neighbour's ID, [which of the parallel edges], link + 1 or 0 within the
 * process, neighbour's slot, [the bits of the weight]), [label], [input's line or 0, [its text]])*.
 * A field in brackets is left out if the run has no such thing.
 *
 * FRAME_FAULTS: (slot, fault, stream, effect, chance in billionths, whether it counts time by the
 * clock and not in steps, first time, last time, most hits, delay in ms or rounds, jitter in ms,
 * whether later messages overtake, whether the forgery is silence, forged message)*.
 *
 * FRAME_RELEASE: step, clock, whether all is quiet, and if so the global sum as in wide_sum.h,
 * fault_orders, (link with mail)*.
 *
 * FRAME_DONE: wake, whether a vertex waits for quiet, the sum of the step's terms, running
 * vertices, the first of them, messages, bytes, largest message, its slot, phase, receipt, the
 * faults of node/process/faults.h as bytes, n(awake vertex), n(trace_kind, slot or vertex, bytes
 * left out, content), (link sent on)*. The two lists are empty unless the run is traced, and the
 * receipt unless it recovers; see node/process/receipt.h.
 *
 * FRAME_OUTPUT: bytes of the log for --recover, n(counter, sum), vertex, shortfall, n(vertex that
 * has neither returned nor crashed), vertex values, port values, n(vertex, kind, text), n(slot,
 * kind, text), messages lost, (slot, fault, first step, messages hit)*. The kinds are those of
 * output_value.h. Whole numbers are not in the two lists, and only VALUE_TEXT has the text. */

/* A published value is empty, or begins with a mark: # before a number, ' before text, = before a
 * whole output, and @ before an output that is an ID. A direction is > at the tail and < at the
 * head. */
typedef enum {
    TRACE_ROUND_END,
    TRACE_SENT,   /* By slot: a message. */
    TRACE_LOST,   /* By slot: a message that a fault took. */
    TRACE_HELD,   /* By slot: a message that a fault holds back. */
    TRACE_LATE,   /* By slot: a message that was held back, and leaves now. */
    TRACE_COPY,   /* By slot: the copy of a duplicated message. */
    TRACE_FORGED, /* By slot: a message that a fault made or replaced. */
    TRACE_PORT,   /* By slot: a published value. */
    TRACE_VALUE,  /* By vertex, like all that follow: a published value. */
    TRACE_ROLE,   /* Its roles, one to a line. */
    TRACE_LOG,
    TRACE_AWAKE, /* The coordinator adds this kind and the later ones, which have no content. */
    TRACE_REBUILT,
    TRACE_HOST_LOST,
} trace_kind;

/* What a fault does to a message. Those up to EFFECT_DUPLICATE are played in this order. */
typedef enum {
    EFFECT_NONE,
    EFFECT_FORGE,
    EFFECT_BETRAY, /* A traitor keeps it, drops it or forges it. */
    EFFECT_LOSE,
    EFFECT_LATE,
    EFFECT_DUPLICATE,
    EFFECT_CORRUPT, /* This and the next are masked, and act on the message's frame. */
    EFFECT_DELAY,
} message_effect;

/* What FRAME_RELEASE orders for one vertex, whose index follows. */
typedef enum {
    ORDER_END,
    ORDER_CRASH,     /* It stops before this step. */
    ORDER_LAST_STEP, /* It stops after this step, and only its messages on n(port) leave. */
    ORDER_REBOOT,
    ORDER_FORGE, /* Then comes a port, whose forgery leaves even if the vertex sends nothing. */
} fault_order;

typedef enum { SIGNAL_KILL, SIGNAL_STOP, SIGNAL_CONTINUE, SIGNAL_ASK } process_signal_kind;
