# The shop's front end
name: web
replicas: 2 # one for each zone
containers:
  - name: web
    image: shop:1.4
  - name: proxy
    image: nginx:1.27
