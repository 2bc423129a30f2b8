{{- if .Values.dashboard.enabled }}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "cachestore.name" . }}-dashboard
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- merge (include "cachestore.labels" . | fromYaml) .Values.dashboard.labels | toYaml | nindent 4 }}
data:
  cachestore.json: {{ .Files.Get "files/dashboard.json" | quote }}
{{- end }}
