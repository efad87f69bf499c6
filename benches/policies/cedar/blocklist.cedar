permit (principal, action, resource)
when { Table::"blocked".domains.contains(context.domain) };
