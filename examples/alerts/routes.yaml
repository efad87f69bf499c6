# An alert goes to the first receiver whose condition holds.
routes:
  - to: nobody
    when:
      cel: alert.labels[?"silenced"].orValue("no") == "yes"
  - to: database-pager
    when:
      cel: >
        alert.severity == "critical"
        && "service" in alert.labels && alert.labels.service.matches("^(postgres|redis)")
  - to: pager
    when:
      cel: alert.severity == "critical" || (is_production(alert) && alert.firing_for > duration("30m"))
  - to: frontend-chat
    when:
      cel: alert.hosts.exists(host, host.startsWith("web-"))
  # A condition with no `cel:` is in Picky. YAML needs the quotes.
  - to: tickets
    when: '{!= alert.severity Info}'
