# From the root of the repository: docker build -f deploy/docker/Dockerfile -t cleave .
ARG BASE=debian:bookworm-slim
ARG BUILDER=$BASE

FROM $BUILDER AS tools
COPY deploy/packages.sh /src/deploy/
RUN bash -c 'source /src/deploy/packages.sh && install_missing "${BUILD_PACKAGES[@]}"'

FROM tools AS build
COPY . /src
# /installed has all of cleave. /slim has the two programs, and those of their libraries that are not
# the C library's.
RUN cmake -S /src -B /build -DCMAKE_BUILD_TYPE=Release \
    && cmake --build /build --parallel "$(nproc)" \
    && mkdir -p /src/docs && cmake --install /build --strip --prefix /installed \
    && install -D -t /slim/bin /installed/bin/cleave /installed/bin/cleave-node \
    && ldd /slim/bin/* | awk '/=>/ && $1 !~ /^lib[cm]\.so/ { print $3 }' | sort -u \
        | xargs install -D -m 644 -t /slim/lib

# The image of docker-compose.yml keeps the compiler and Python, for the user's own program.
FROM tools AS testbed
COPY --from=build /installed /usr
COPY deploy/docker/testbed /usr/bin/cleave-testbed
RUN install -d -o 65532 -g 65532 -m 700 /key
USER 65532:65532

FROM $BASE
COPY --from=build /slim /usr/local
RUN ldconfig && install -d -o 65532 -g 65532 -m 700 /key
USER 65532:65532
CMD ["cleave", "--help"]
