fn metric_names(text) {
    let names = "";
    for path in text.split(",") {
        path.trim();
        if path.starts_with("/api/") {
            path.replace("/", "_");
            path.make_upper();
            if names != "" { names += "\n"; }
            names += path;
        }
    }
    names
}
