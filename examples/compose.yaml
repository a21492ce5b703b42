# Three nodes on one machine. See docs/operate/containers.md.
name: luma

x-luma: &luma
  image: luma
  pull_policy: never
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-node: &node
  <<: *luma
  command: [serve, /var/lib/luma]
  restart: unless-stopped
  stop_grace_period: 30s

# A node sees its own folder alone, and all of it is writable: beside data/ it writes started and cold/.
x-folder: &folder
  type: volume
  source: exchange
  target: /var/lib/luma

services:
  init:
    <<: *luma
    profiles: [tools]
    network_mode: none
    command: [init, /var/lib/luma, --market, /market.toml, --hosts, "node1,node2,node3"]
    volumes: ["exchange:/var/lib/luma", "./market.toml:/market.toml:ro"]

  luma:
    <<: *luma
    profiles: [tools]
    command: [status]
    environment: { LUMA_PROFILE: /var/lib/luma/operator.toml }
    volumes: ["exchange:/var/lib/luma", "work:/work", /tmp] # `backup verify` loads a backup into /tmp

  node1:
    <<: *node
    ports: ["127.0.0.1:9801:9801", "127.0.0.1:9802:9802"]
    volumes: [{ <<: *folder, volume: { subpath: node1, nocopy: true } }]

  node2:
    <<: *node
    ports: ["127.0.0.1:9804:9804", "127.0.0.1:9805:9805"]
    volumes: [{ <<: *folder, volume: { subpath: node2, nocopy: true } }]

  node3:
    <<: *node
    ports: ["127.0.0.1:9807:9807", "127.0.0.1:9808:9808"]
    volumes: [{ <<: *folder, volume: { subpath: node3, nocopy: true } }]

volumes:
  exchange: # the deployment, with each node's folder
  work: # reports and backups
