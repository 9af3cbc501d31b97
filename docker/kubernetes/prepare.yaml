# Each night: download the map, prepare it beside the dataset in use, and roll the servers over to it.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: sidestep-prepare
spec:
  schedule: "0 3 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 2
      # A job that hangs would otherwise block every later one.
      activeDeadlineSeconds: 72000
      template:
        spec:
          restartPolicy: Never
          serviceAccountName: sidestep-prepare
          enableServiceLinks: false
          securityContext:
            runAsNonRoot: true
            runAsUser: 1000
            runAsGroup: 1000
            fsGroup: 1000
            fsGroupChangePolicy: OnRootMismatch
            seccompProfile: {type: RuntimeDefault}
          initContainers:
            - name: download
              image: docker.io/curlimages/curl:8.11.1
              args: [--fail, --location, --remote-time, --retry, "5", --connect-timeout, "30",
                     --speed-limit, "10000", --speed-time, "120", --output, /tmp/map.osm.pbf, $(MAP_URL)]
              envFrom: &map
                - configMapRef: {name: sidestep-map}
              volumeMounts:
                - {name: scratch, mountPath: /tmp}
              securityContext: &confined
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
                capabilities: {drop: [ALL]}
            - name: publish
              image: sidestep
              command: [sidestep-publish, /data, /tmp/map.osm.pbf, --profile, $(PROFILE)]
              envFrom: *map
              resources:
                requests: {cpu: "2", memory: 4Gi}
              volumeMounts:
                - {name: scratch, mountPath: /tmp}
                - {name: datasets, mountPath: /data}
              securityContext: *confined
          containers:
            - name: roll-out
              image: registry.k8s.io/kubectl:v1.34.0
              args: [rollout, restart, deployment/sidestep]
              securityContext: *confined
          volumes:
            - {name: scratch, emptyDir: {}}
            - name: datasets
              persistentVolumeClaim: {claimName: sidestep-datasets}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: sidestep-prepare
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: sidestep-roll-out
rules:
  - apiGroups: [apps]
    resources: [deployments]
    resourceNames: [sidestep]
    verbs: [get, patch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: sidestep-roll-out
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: sidestep-roll-out}
subjects:
  - {kind: ServiceAccount, name: sidestep-prepare}
