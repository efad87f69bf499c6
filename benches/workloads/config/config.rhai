// `service` is the host's constructor.
fn services(count) {
    let services = [];
    for index in 0..count {
        let region = if index % 2 == 0 { "eu-west" } else { "us-east" };
        services.push(service(`service-${index}`, region, 8000 + index, 1 + index % 3, index % 10 == 0));
    }
    services
}
