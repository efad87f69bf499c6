tier: development
version: 2.5.0-rc.1
