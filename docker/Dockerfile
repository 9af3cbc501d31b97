# docker build -t sidestep -f docker/Dockerfile .
ARG BASE=docker.io/library/debian:12-slim

FROM ${BASE} AS build
WORKDIR /source
COPY scripts/common.sh scripts/install-packages scripts/
RUN scripts/install-packages build busybox
COPY . .
RUN scripts/build-program && docker/assemble-root build/program /image

FROM scratch
COPY --from=build /image /
LABEL org.opencontainers.image.title="Sidestep" org.opencontainers.image.licenses="MIT"
ENV PATH=/usr/bin SIDESTEP_HOST=0.0.0.0
# The first user of most Linux machines, and so the likeliest owner of a mounted folder.
USER 1000:1000
WORKDIR /data
EXPOSE 5000
# The start period ends with the first success. Until then a large map may be in preparation.
HEALTHCHECK --interval=10s --timeout=5s --start-period=24h CMD ["sidestep-health"]
ENTRYPOINT ["sidestep-entrypoint"]
CMD ["serve"]
