def metric_names(text):
    paths = [item.strip() for item in text.split(",")]
    return "\n".join([path.replace("/", "_").upper() for path in paths if path.startswith("/api/")])
