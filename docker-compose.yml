# A cluster on one machine: docker compose up --exit-code-from coordinator
# docs/deployment.md lists the variables.
x-cleave: &cleave
  image: ${CLEAVE_IMAGE:-cleave-testbed}
  security_opt: ["no-new-privileges:true"]
  build:
    context: .
    dockerfile: deploy/docker/Dockerfile
    args:
      BASE: ${CLEAVE_BASE:-debian:bookworm-slim}

services:
  coordinator:
    <<: *cleave
    user: root
    # So `up coordinator` starts the hosts too, and does not stop the run when one of them dies.
    depends_on: [host]
    command: cleave-testbed coordinator ${CLEAVE_PROBLEM:-edge-color} ${CLEAVE_OPTIONS:-}
    environment:
      CLEAVE_LISTEN: 0.0.0.0:4100
      CLEAVE_HOSTS: ${CLEAVE_HOSTS:-3}
    volumes:
      - key:/key
      - ${CLEAVE_GRAPH:-./deploy/sample-graph.txt}:/graph:ro
      - ${CLEAVE_OUT:-.}:/out
    # The hosts exit first, which makes Compose stop this one while it writes the result.
    stop_grace_period: 5m

  host:
    <<: *cleave
    command: cleave-testbed host
    cap_drop: [ALL]
    environment:
      CLEAVE_JOIN: coordinator:4100
    volumes:
      - key:/key:ro
    deploy:
      replicas: ${CLEAVE_HOSTS:-3}

volumes:
  key:

networks:
  default:
    internal: true
