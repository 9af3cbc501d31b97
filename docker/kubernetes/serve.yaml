# The autoscaler sets the number of replicas. A pod serves the dataset that was current when it started.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: sidestep
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: sidestep}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  minReadySeconds: 10
  template:
    metadata:
      labels: {app.kubernetes.io/name: sidestep}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "5000"
    spec:
      automountServiceAccountToken: false
      # They would add variables named SIDESTEP_*, which is where the server reads its settings.
      enableServiceLinks: false
      # The pause before the stop, and the server's minute for requests in flight.
      terminationGracePeriodSeconds: 70
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: sidestep}
      containers:
        - name: sidestep
          image: sidestep
          args: [serve, /data/current, --speeds, /speeds/closures.csv, --speeds, /speeds/traffic.csv,
                 --data-dir, /speeds]
          env:
            - {name: SIDESTEP_LOG_FORMAT, value: json}
          ports:
            - {name: http, containerPort: 5000}
          # The number of threads follows the CPU limit. Memory should hold the dataset, which is mapped.
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {cpu: "2"}
          startupProbe: {httpGet: {path: /health, port: http}, periodSeconds: 2, failureThreshold: 150}
          readinessProbe: {httpGet: {path: /health, port: http}, periodSeconds: 5, timeoutSeconds: 3}
          livenessProbe: {httpGet: {path: /health, port: http}, periodSeconds: 20, timeoutSeconds: 10}
          lifecycle:
            # Requests keep coming until every node has heard that this pod is going.
            preStop:
              exec: {command: [sleep, "5"]}
          volumeMounts:
            - {name: datasets, mountPath: /data, readOnly: true}
            # Pods write only the last good copy of each file there, which a new pod takes if the file is bad.
            - {name: speeds, mountPath: /speeds}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
      volumes:
        - name: datasets
          persistentVolumeClaim: {claimName: sidestep-datasets, readOnly: true}
        - name: speeds
          persistentVolumeClaim: {claimName: sidestep-speeds}
---
apiVersion: v1
kind: Service
metadata:
  name: sidestep
spec:
  selector: {app.kubernetes.io/name: sidestep}
  ports:
    - {name: http, port: 5000, targetPort: http}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: sidestep
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: sidestep}
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: sidestep
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: sidestep}
