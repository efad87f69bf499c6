@result("401")
forbid (principal, action, resource)
unless { context.headers has authorization && context.headers.authorization like "Bearer *" };

@result("415")
permit (principal, action, resource)
when { context.method == "POST" }
unless { context.headers has "content-type" && context.headers["content-type"] == "application/json" };
