tier: staging
version: 2.5.0-rc.1
replicas: 2
variables:
  NEW_CHECKOUT: "on"
