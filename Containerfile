# Built by bin/image, which stages the release, a jlink runtime and, unless BASE is given, a C library and a shell.
ARG BASE=scratch
FROM ${BASE}

LABEL org.opencontainers.image.title="Leanleaf" \
      org.opencontainers.image.description="An EVPN-VXLAN route reflector and PE agent"

COPY rootfs/ /
ENV PATH=/opt/leanleaf/bin:/usr/local/bin:/usr/bin:/bin

# The JVM's start-up cache is valid only for this runtime and these jars.
RUN ["leanleaf", "prepare"]

ENTRYPOINT ["leanleaf"]
CMD ["--help"]
