# As `kubectl get -o yaml` writes several objects. The init container breaks two rules.
apiVersion: v1
kind: List
items:
  - apiVersion: batch/v1
    kind: CronJob
    metadata:
      name: backup
    spec:
      schedule: "0 3 * * *"
      jobTemplate:
        spec:
          template:
            spec:
              initContainers:
                - name: mount
                  image: shop/mount:1.0
                  securityContext:
                    privileged: true
              containers:
                - name: dump
                  image: shop/dump:3.2
                  resources:
                    limits: {memory: 1Gi}
