apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "cachestore.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "cachestore.labels" . | nindent 4 }}
spec:
  # Two operators would both act. Stores go on serving while there is none.
  replicas: 1
  strategy:
    type: Recreate
  selector:
    matchLabels: {{- include "cachestore.selector" . | nindent 6 }}
  template:
    metadata:
      labels: {{- include "cachestore.labels" . | nindent 8 }}
    spec:
      serviceAccountName: {{ include "cachestore.name" . }}
      enableServiceLinks: false
      {{- with .Values.imagePullSecrets }}
      imagePullSecrets: {{- toYaml . | nindent 8 }}
      {{- end }}
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: operator
          image: {{ include "cachestore.image" (list .Values.image .Chart) }}
          env:
            - name: STORE_IMAGE
              value: {{ include "cachestore.image" (list .Values.storeImage .Chart) }}
          ports:
            - name: admin
              containerPort: 9090
          startupProbe:
            httpGet: {path: /healthz, port: admin}
            periodSeconds: 1
            timeoutSeconds: 5
            failureThreshold: 180
          livenessProbe:
            httpGet: {path: /healthz, port: admin}
            timeoutSeconds: 5
            failureThreshold: 6
          resources: {{- toYaml .Values.resources | nindent 12 }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir: {}
