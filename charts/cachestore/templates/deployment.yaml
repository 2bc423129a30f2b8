apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "cachestore.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "cachestore.labels" . | nindent 4 }}
spec:
  replicas: {{ .Values.replicas }}
  selector:
    matchLabels: {{- include "cachestore.selector" . | nindent 6 }}
  template:
    metadata:
      labels: {{- merge (include "cachestore.labels" . | fromYaml) .Values.podLabels | toYaml | nindent 8 }}
      {{- $evictable := dict "cluster-autoscaler.kubernetes.io/safe-to-evict-local-volumes" "tmp" }}
      annotations: {{- mergeOverwrite $evictable (.Values.podAnnotations | default dict) | toYaml | nindent 8 }}
    spec:
      serviceAccountName: {{ include "cachestore.name" . }}
      enableServiceLinks: false
      {{- range $name := list "imagePullSecrets" "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
      {{- with get $.Values $name }}
      {{ $name }}: {{ toJson . }}
      {{- end }}
      {{- end }}
      {{- if not .Values.affinity }}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          matchLabelKeys: [pod-template-hash]
          labelSelector:
            matchLabels: {{- include "cachestore.selector" . | nindent 14 }}
      {{- end }}
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: operator
          image: {{ include "cachestore.image" (list .Values.image .Chart) }}
          {{- with .Values.image.pullPolicy }}
          imagePullPolicy: {{ . }}
          {{- end }}
          env:
            - name: STORE_IMAGE
              value: {{ include "cachestore.image" (list .Values.storeImage .Chart) }}
            {{- with .Values.storeImage.pullPolicy }}
            - name: STORE_IMAGE_PULL_POLICY
              value: {{ . }}
            {{- end }}
            {{- with .Values.storeImage.pullSecrets }}
            {{- $names := list }}
            {{- range . }}{{ $names = append $names .name }}{{ end }}
            - name: STORE_IMAGE_PULL_SECRETS
              value: {{ join "," $names | quote }}
            {{- end }}
            {{- if kindIs "bool" .Values.openShift }}
            - name: OPENSHIFT
              value: {{ .Values.openShift | quote }}
            {{- end }}
            {{- range $name, $value := .Values.logging }}
            {{- if not (has $value (list "info" "text")) }}
            - name: LOG_{{ upper $name }}
              value: {{ $value }}
            {{- end }}
            {{- end }}
            - name: WATCH_NAMESPACES
              value: {{ join "," .Values.watchNamespaces | quote }}
            - name: LEASE_NAME
              value: {{ include "cachestore.name" . }}
            - name: POD_NAMESPACE
              value: {{ .Release.Namespace | quote }}
            {{- with (.Values.awsIdentity | default dict).allow }}
            - name: AWS_IDENTITY_ALLOW
              value: "{{ range $grant := . }}{{ range $namespace := .namespaces }}{{ range $grant.brokers }}{{ $namespace }}={{ . }},{{ end }}{{ end }}{{ end }}"
            {{- end }}
            {{- with .Values.env }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          ports:
            - name: admin
              containerPort: 9090
          startupProbe:
            httpGet: {path: /healthz, port: admin}
            periodSeconds: 1
            timeoutSeconds: 5
            failureThreshold: 180
          readinessProbe:
            httpGet: {path: /healthz, port: admin}
            timeoutSeconds: 5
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
