fn verdict(method, path, country, port, score) {
    if country == "KP" || country == "IR" || score > 90 { 403 }
    else if port != 443 && port != 80 && port != 8443 { 421 }
    else if path.starts_with("/admin") && (country != "NL" || score > 20) { 401 }
    else if (method == "POST" || method == "PUT") && score >= 60 { 429 }
    else if method == "TRACE" || path == "/.env" { 405 }
    else { 200 }
}
