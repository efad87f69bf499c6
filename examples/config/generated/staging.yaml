---
kind: Deployment
apiVersion: apps/v1
metadata:
  name: storefront
  namespace: shop-staging
  labels:
    app.kubernetes.io/name: storefront
spec:
  replicas: 2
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
          image: shop/storefront:2.5.0-rc.1
          ports:
            - name: http
              containerPort: 8080
              protocol: TCP
          env:
            - name: LOG_LEVEL
              value: info
            - name: NEW_CHECKOUT
              value: "on"
            - name: PORT
              value: "8080"
          resources:
            requests:
              cpu: "250m"
              memory: "256Mi"
            limits:
              memory: "512Mi"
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
  namespace: shop-staging
  labels:
    app.kubernetes.io/name: storefront
spec:
  type: ClusterIP
  selector:
    app.kubernetes.io/name: storefront
  ports:
    - port: 80
      targetPort: http
      protocol: TCP
