//! A deployment for three environments, built from shared defaults. All of it is computed during the build.

picky::picky! { mod shop = "examples/deployment/shop.picky"; }

fn main() {
    for workload in shop::plan().values().flatten() {
        let shop::Workload { id, image, replicas, url, .. } = workload;
        println!("{id:<36}{replicas:>3} × {image:<24}{}", url.as_deref().unwrap_or(""));
    }
}

#[test]
fn each_environment_adapts_the_defaults() {
    let plan = shop::plan();
    let replicas = |name: &str| plan[name].iter().map(|workload| workload.replicas).collect::<Vec<_>>();
    assert_eq!(replicas("development"), [1, 1, 1]);
    assert_eq!(replicas("staging"), [3, 2, 1]);
    assert_eq!(replicas("production"), [12, 6, 3, 12, 6, 3]);
    let [storefront, checkout, _] = &plan["staging"][..] else { panic!("there are three services") };
    assert_eq!(storefront.url.as_deref(), Some("https://shop.staging.example.com"));
    assert_eq!(storefront.env["PRODUCT_SEARCH_ADDRESS"], "product-search:9200");
    assert_eq!([&storefront.env["LOG_LEVEL"], &checkout.env["LOG_LEVEL"]], ["warn", "info"]);
}
