permit (principal, action, resource)
when {
  !context.user.roles.contains("suspended") && (
    context.user.roles.contains("admin")
    || context.user.name == context.document.owner
    || context.action == "read"
      && (context.user.roles.contains("auditor") || context.user.groups.containsAny(context.document.readers))
    || context.action == "write"
      && context.user.roles.contains("editor") && context.user.groups.containsAny(context.document.writers)
  )
};
