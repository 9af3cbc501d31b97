# Replicas behind nginx, over one dataset:
#   MAP=/path/to/portugal.osm.pbf docker compose -f docker/compose.yaml up
name: sidestep

x-confined: &confined
  read_only: true
  tmpfs: ["/tmp:mode=1777"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  prepare:
    <<: *confined
    build: &build {context: .., dockerfile: docker/Dockerfile}
    entrypoint: [sidestep-publish]
    command: [/data, /map/map.osm.pbf, --profile, "${PROFILE:-car}"]
    healthcheck: {disable: true}
    volumes:
      - datasets:/data
      - type: bind
        source: ${MAP:?set MAP to the absolute path of a .osm.pbf file}
        target: /map/map.osm.pbf
        read_only: true

  sidestep:
    <<: *confined
    build: *build
    command: [serve, /data/current, --watch, --speeds, /speeds/closures.csv, --speeds, /speeds/traffic.csv,
              --data-dir, /state]
    volumes:
      - datasets:/data:ro
      # A folder, because a file that is mounted alone does not follow a rename.
      - {type: bind, source: "${SPEEDS:-./speeds}", target: /speeds, read_only: true}
      - last-good-speeds:/state
    deploy:
      replicas: ${REPLICAS:-2}
    restart: unless-stopped
    stop_grace_period: 70s
    depends_on:
      prepare: {condition: service_completed_successfully}

  nginx:
    <<: *confined
    image: docker.io/library/nginx:stable-alpine
    user: nginx
    entrypoint: [nginx, -p, /tmp, -e, stderr, -c, /etc/nginx/nginx.conf]
    volumes: ["./nginx.conf:/etc/nginx/nginx.conf:ro"]
    ports: ["${PORT:-5000}:5000"]
    restart: unless-stopped
    depends_on:
      # nginx looks up the replicas' addresses when it starts.
      sidestep: {condition: service_healthy, restart: true}

volumes:
  datasets:
  last-good-speeds:
