permit (principal, action, resource)
when { principal has frozen && !principal.frozen && context.cents <= principal.limit };
