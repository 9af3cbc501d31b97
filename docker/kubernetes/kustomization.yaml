# Set the image and the map here, then: kubectl apply -k docker/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

images:
  - name: sidestep
    newName: registry.example.org/sidestep
    newTag: 0.1.0

configMapGenerator:
  - name: sidestep-map
    literals:
      - MAP_URL=https://download.geofabrik.de/europe/portugal-latest.osm.pbf
      - PROFILE=car

resources:
  - volume.yaml
  - prepare.yaml
  - serve.yaml
