permit (principal, action, resource)
when {
  (context.action like "storage:Get*" || context.action like "storage:List*") && context.resource like "bucket/public/*"
  || context.team == "data" && context.action like "storage:*" && context.resource like "bucket/*/reports/*"
  || context.team == "web" && ["queue:Send", "queue:Receive"].contains(context.action) && context.resource like "queue/web-*"
  || context.team == "ops"
}
unless {
  context.action like "*:Delete*" && context.resource like "*/audit/*"
  || context.action like "storage:Put*" && context.resource like "*.exe"
};
