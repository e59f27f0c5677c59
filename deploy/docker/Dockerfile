# From the root of the repository: docker build -f deploy/docker/Dockerfile -t cleave .
ARG BASE=debian:bookworm-slim
ARG BUILDER=$BASE

FROM $BUILDER AS build
COPY deploy/packages.sh /src/deploy/
RUN bash -c 'source /src/deploy/packages.sh && install_missing "${BUILD_PACKAGES[@]}"'
COPY . /src
# The image gets the two programs, and those of their libraries that are not the C library's.
RUN cmake -S /src -B /build -DCMAKE_BUILD_TYPE=Release \
    && cmake --build /build --parallel "$(nproc)" --target cleave cleave-node \
    && install -D -s -t /image/bin /build/bin/cleave /build/bin/cleave-node \
    && ldd /image/bin/* | awk '/=>/ && $1 !~ /^lib[cm]\.so/ { print $3 }' | sort -u \
        | xargs install -D -m 644 -t /image/lib \
    && install /src/deploy/docker/testbed /image/bin/cleave-testbed

FROM $BASE
COPY --from=build /image /usr/local
RUN ldconfig && install -d -o 65532 -g 65532 -m 700 /key
USER 65532:65532
CMD ["cleave", "--help"]
