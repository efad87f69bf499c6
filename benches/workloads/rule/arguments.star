def verdict(method, path, country, port, score):
    if country == "KP" or country == "IR" or score > 90:
        return 403
    if port != 443 and port != 80 and port != 8443:
        return 421
    if path.startswith("/admin") and (country != "NL" or score > 20):
        return 401
    if (method == "POST" or method == "PUT") and score >= 60:
        return 429
    if method == "TRACE" or path == "/.env":
        return 405
    return 200
