kind: Pod
spec:
  containers:
    - name: web
      image: shop/web:2.4
    - name: proxy
      image: shop/proxy:latest
