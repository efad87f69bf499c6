permit (principal, action, resource)
when {
  context.port == 443 ||
  context.source.isInRange(ip("10.0.0.0/8")) ||
  context.source.isInRange(ip("172.16.0.0/12")) ||
  context.source.isInRange(ip("192.168.0.0/16")) ||
  context.source.isInRange(ip("fc00::/7"))
}
unless {
  context.source.isInRange(ip("192.0.2.0/24")) ||
  context.source.isInRange(ip("198.51.100.128/25")) ||
  context.source.isInRange(ip("10.66.0.0/16")) ||
  context.source.isInRange(ip("2001:db8:bad::/48"))
};
