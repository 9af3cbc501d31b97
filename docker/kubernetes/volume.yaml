# Holds three datasets at most: the current one, the one before, and one in the making.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: sidestep-datasets
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 20Gi}
---
# Holds closures.csv and traffic.csv, which your own jobs write.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: sidestep-speeds
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 1Gi}
