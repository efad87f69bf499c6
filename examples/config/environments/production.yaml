tier: production
version: 2.4.3
replicas: 6
memory-mib: 1024
variables:
  LOG_LEVEL: warn
  NEW_CHECKOUT: "off"
