---
kind: Deployment
apiVersion: apps/v1
metadata:
  name: storefront
  namespace: shop
  labels:
    app.kubernetes.io/name: storefront
spec:
  replicas: 6
  selector:
    matchLabels:
      app.kubernetes.io/name: storefront
  template:
    metadata:
      labels:
        app.kubernetes.io/name: storefront
    spec:
      containers:
        - name: storefront
          image: shop/storefront:2.4.3
          ports:
            - name: http
              containerPort: 8080
              protocol: TCP
          env:
            - name: LOG_LEVEL
              value: warn
            - name: NEW_CHECKOUT
              value: "off"
            - name: PORT
              value: "8080"
          resources:
            requests:
              cpu: "250m"
              memory: "1024Mi"
            limits:
              memory: "2048Mi"
          readinessProbe:
            httpGet:
              path: /ready
              port: http
            periodSeconds: 10
---
kind: Service
apiVersion: v1
metadata:
  name: storefront
  namespace: shop
  labels:
    app.kubernetes.io/name: storefront
spec:
  type: LoadBalancer
  selector:
    app.kubernetes.io/name: storefront
  ports:
    - port: 80
      targetPort: http
      protocol: TCP
