# Holds three datasets at most: the current one, the one before, and one in the making.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: sidestep-datasets
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 20Gi}
