//! An admission check that reads k8s-openapi's own types in place.
//!
//! `cargo run --bin admission < pod.json` prints why a Pod or a Service is refused.

use std::error::Error;
use std::process::ExitCode;

use k8s_openapi::api::core::v1;
use k8s_openapi::apimachinery::pkg::api::resource::Quantity;
use k8s_openapi::apimachinery::pkg::apis::meta::v1::ObjectMeta;
use k8s_openapi::apimachinery::pkg::util::intstr::IntOrString;

picky::picky! {
    #[bind(
        Metadata = ObjectMeta,
        Quantity = Quantity,
        Security = v1::SecurityContext,
        Resources = v1::ResourceRequirements,
        Container = v1::Container,
        PodSpec = v1::PodSpec,
        Pod = v1::Pod,
        Target = IntOrString { Numbered: Int, Named: String },
        Port = v1::ServicePort,
        ServiceSpec = v1::ServiceSpec { type: type_ },
        Service = v1::Service,
    )]
    #[native]
    mod policy = "src/bin/admission/policy.picky";
}

fn refusals(manifest: serde_json::Value) -> Result<Vec<String>, Box<dyn Error>> {
    Ok(match manifest["kind"].as_str() {
        Some("Pod") => policy::check_pod(&serde_json::from_value(manifest)?)?,
        Some("Service") => policy::check_service(&serde_json::from_value(manifest)?)?,
        _ => return Err("expected a Pod or a Service".into()),
    })
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let refusals = refusals(serde_json::from_reader(std::io::stdin().lock())?)?;
    for refusal in &refusals {
        println!("refused: {refusal}");
    }
    Ok(if refusals.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    fn refusals(kind: &str, labels: Value, spec: Value) -> Vec<String> {
        let manifest =
            json!({ "apiVersion": "v1", "kind": kind, "metadata": { "labels": labels }, "spec": spec });
        super::refusals(manifest).unwrap()
    }

    #[test]
    fn a_pod_is_told_every_reason() {
        let shop = json!({
            "name": "shop",
            "image": "registry.example/shop@sha256:9f2c",
            "resources": { "limits": { "memory": "64Mi" } },
        });
        assert_eq!(refusals("Pod", json!({ "team": "web" }), json!({ "containers": [shop] })), [""; 0]);

        let setup = json!({ "name": "setup", "image": "busybox", "securityContext": { "privileged": true } });
        let spec = json!({ "hostNetwork": true, "initContainers": [setup], "containers": [shop] });
        assert_eq!(
            refusals("Pod", Value::Null, spec),
            [
                "the label `team` is missing",
                "it uses the host's network",
                "setup: the image is not pinned in our registry",
                "setup: it is privileged",
                "setup: it has no memory limit",
            ]
        );
    }

    #[test]
    fn a_service_is_judged_by_its_type_and_its_ports() {
        let check = |spec| refusals("Service", json!({ "team": "web" }), spec);
        assert_eq!(
            check(json!({ "type": "ClusterIP", "ports": [{ "port": 22, "targetPort": 8022 }] })),
            [""; 0]
        );
        assert_eq!(check(Value::Null), ["the spec is missing"]);

        let ports = json!([{ "port": 22 }, { "port": 80, "targetPort": "http" }, { "port": 81, "targetPort": "ssh" }]);
        assert_eq!(
            check(json!({ "type": "NodePort", "ports": ports })),
            ["it opens a port on every node", "port 22 leads to SSH", "port 81 leads to SSH"]
        );
    }
}
