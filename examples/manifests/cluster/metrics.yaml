# Both objects here break the rules.
---
apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: collector
  labels:
spec:
  selector:
    matchLabels: {app: collector}
  template:
    metadata:
      labels: {app: collector}
    spec:
      hostNetwork: true
      containers:
        - name: agent
          image: shop/agent:latest
          resources:
            limits: {cpu: 0.5, memory: 128Mi}
---
apiVersion: v1
kind: Service
metadata:
  name: dashboard
spec:
  type: NodePort
  selector: {app: collector}
  ports:
    - port: 3000
