// Each field read calls the host, so none is read twice.
fn verdict(r) {
    let country = r.country;
    let score = r.score;
    if country == "KP" || country == "IR" || score > 90 { return 403; }
    let port = r.port;
    if port != 443 && port != 80 && port != 8443 { return 421; }
    let path = r.path;
    if path.starts_with("/admin") && (country != "NL" || score > 20) { return 401; }
    let method = r.method;
    if (method == "POST" || method == "PUT") && score >= 60 { return 429; }
    if method == "TRACE" || path == "/.env" { 405 } else { 200 }
}
