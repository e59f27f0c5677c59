# A cluster on one machine: docker compose up --exit-code-from coordinator
# docs/deployment.md lists the variables.
x-cleave: &cleave
  image: ${CLEAVE_IMAGE:-cleave-testbed}
  security_opt: ["no-new-privileges:true"]
  build:
    context: .
    dockerfile: deploy/docker/Dockerfile
    target: testbed
    args:
      BASE: ${CLEAVE_BASE:-debian:bookworm-slim}

# In this long form a path that does not exist is an error. The short form would make a directory.
x-program: &program
  type: bind
  source: ${CLEAVE_PROGRAM:-/dev/null}
  target: /program
  read_only: true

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
      CLEAVE_GRAPH: ${CLEAVE_GRAPH:-sample-graph.txt}
      CLEAVE_GENERATE: ${CLEAVE_GENERATE:-}
      CLEAVE_PROGRAM: ${CLEAVE_PROGRAM:-}
    volumes:
      - key:/key
      - *program
      - type: bind
        source: ${CLEAVE_GRAPH:-./deploy/sample-graph.txt}
        target: /graph
        read_only: true
      - ${CLEAVE_OUT:-.}:/out
    # The hosts exit first, which makes Compose stop this one while it writes the result.
    stop_grace_period: 5m

  host:
    <<: *cleave
    command: cleave-testbed host
    cap_drop: [ALL]
    environment:
      CLEAVE_JOIN: coordinator:4100
      CLEAVE_PROGRAM: ${CLEAVE_PROGRAM:-}
    volumes:
      - key:/key:ro
      - *program
    deploy:
      replicas: ${CLEAVE_HOSTS:-3}

volumes:
  key:

networks:
  default:
    internal: true
