apiVersion: apps/v1
kind: Deployment
metadata: {name: intake}
spec:
  replicas: 2
  selector:
    matchLabels: {app: wrenchtime, service: intake}
  template:
    metadata:
      labels: {app: wrenchtime, service: intake}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8400"}
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: intake
          image: wrenchtime
          args: [serve, intake]
          env:
            - {name: REDIS_PASSWORD, valueFrom: {secretKeyRef: {name: wrenchtime, key: REDIS_PASSWORD}}}
            - {name: WRENCHTIME_ADMIN_TOKEN, valueFrom: {secretKeyRef: {name: wrenchtime, key: WRENCHTIME_ADMIN_TOKEN}}}
            - {name: WRENCHTIME_REDIS, value: "redis://:$(REDIS_PASSWORD)@redis:6379"}
          ports: [{name: http, containerPort: 8400}]
          startupProbe: {httpGet: {path: /healthz, port: http}, periodSeconds: 2, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /healthz, port: http}, timeoutSeconds: 5, failureThreshold: 6}
          readinessProbe: {httpGet: {path: /readyz, port: http}, periodSeconds: 5, timeoutSeconds: 5}
          resources: {requests: {cpu: 250m, memory: 256Mi}, limits: {memory: 2Gi}}
          securityContext: {readOnlyRootFilesystem: true, allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: tmp, mountPath: /tmp}]
      volumes: [{name: tmp, emptyDir: {}}]
---
apiVersion: v1
kind: Service
metadata: {name: intake}
spec:
  selector: {app: wrenchtime, service: intake}
  ports: [{name: http, port: 8400}]
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: planner}
spec:
  replicas: 2
  selector:
    matchLabels: {app: wrenchtime, service: planner}
  template:
    metadata:
      labels: {app: wrenchtime, service: planner}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8400"}
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: planner
          image: wrenchtime
          args: [serve, planner]
          env:
            - {name: REDIS_PASSWORD, valueFrom: {secretKeyRef: {name: wrenchtime, key: REDIS_PASSWORD}}}
            - {name: WRENCHTIME_ADMIN_TOKEN, valueFrom: {secretKeyRef: {name: wrenchtime, key: WRENCHTIME_ADMIN_TOKEN}}}
            - {name: WRENCHTIME_REDIS, value: "redis://:$(REDIS_PASSWORD)@redis:6379"}
          ports: [{name: http, containerPort: 8400}]
          startupProbe: {httpGet: {path: /healthz, port: http}, periodSeconds: 2, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /healthz, port: http}, timeoutSeconds: 5, failureThreshold: 6}
          readinessProbe: {httpGet: {path: /readyz, port: http}, periodSeconds: 5, timeoutSeconds: 5}
          resources: {requests: {cpu: "1", memory: 256Mi}, limits: {memory: 4Gi}}
          securityContext: {readOnlyRootFilesystem: true, allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: tmp, mountPath: /tmp}]
      volumes: [{name: tmp, emptyDir: {}}]
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: evaluator}
spec:
  replicas: 2
  selector:
    matchLabels: {app: wrenchtime, service: evaluator}
  template:
    metadata:
      labels: {app: wrenchtime, service: evaluator}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8400"}
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: evaluator
          image: wrenchtime
          args: [serve, evaluator]
          env:
            - {name: REDIS_PASSWORD, valueFrom: {secretKeyRef: {name: wrenchtime, key: REDIS_PASSWORD}}}
            - {name: WRENCHTIME_ADMIN_TOKEN, valueFrom: {secretKeyRef: {name: wrenchtime, key: WRENCHTIME_ADMIN_TOKEN}}}
            - {name: WRENCHTIME_REDIS, value: "redis://:$(REDIS_PASSWORD)@redis:6379"}
          ports: [{name: http, containerPort: 8400}]
          startupProbe: {httpGet: {path: /healthz, port: http}, periodSeconds: 2, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /healthz, port: http}, timeoutSeconds: 5, failureThreshold: 6}
          readinessProbe: {httpGet: {path: /readyz, port: http}, periodSeconds: 5, timeoutSeconds: 5}
          resources: {requests: {cpu: 500m, memory: 256Mi}, limits: {memory: 2Gi}}
          securityContext: {readOnlyRootFilesystem: true, allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: tmp, mountPath: /tmp}]
      volumes: [{name: tmp, emptyDir: {}}]
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: notifier}
spec:
  replicas: 2
  selector:
    matchLabels: {app: wrenchtime, service: notifier}
  template:
    metadata:
      labels: {app: wrenchtime, service: notifier}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8400"}
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: notifier
          image: wrenchtime
          args: [serve, notifier]
          env:
            - {name: REDIS_PASSWORD, valueFrom: {secretKeyRef: {name: wrenchtime, key: REDIS_PASSWORD}}}
            - {name: WRENCHTIME_ADMIN_TOKEN, valueFrom: {secretKeyRef: {name: wrenchtime, key: WRENCHTIME_ADMIN_TOKEN}}}
            - {name: WRENCHTIME_REDIS, value: "redis://:$(REDIS_PASSWORD)@redis:6379"}
          ports: [{name: http, containerPort: 8400}]
          startupProbe: {httpGet: {path: /healthz, port: http}, periodSeconds: 2, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /healthz, port: http}, timeoutSeconds: 5, failureThreshold: 6}
          readinessProbe: {httpGet: {path: /readyz, port: http}, periodSeconds: 5, timeoutSeconds: 5}
          resources: {requests: {cpu: 100m, memory: 256Mi}, limits: {memory: 1Gi}}
          securityContext: {readOnlyRootFilesystem: true, allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: tmp, mountPath: /tmp}]
      volumes: [{name: tmp, emptyDir: {}}]
