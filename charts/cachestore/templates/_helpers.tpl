{{- define "cachestore.name" -}}
{{ .Release.Name | trunc 54 | trimSuffix "-" }}-operator
{{- end }}

{{- define "cachestore.selector" -}}
app.kubernetes.io/name: cachestore-operator
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "cachestore.labels" -}}
{{ include "cachestore.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{/* Takes a list of an image's values and the chart. */}}
{{- define "cachestore.image" -}}
{{ printf "%s:%v" (first .).repository ((first .).tag | default (last .).AppVersion) | quote }}
{{- end }}

{{/* Takes a list of the values and a name under rbac. Whoever installs for some namespaces may have no right to make a ClusterRole. */}}
{{- define "cachestore.wantsClusterRole" -}}
{{- $given := get ((first .).rbac | default dict) (last .) }}
{{- if ternary $given (empty (first .).watchNamespaces) (kindIs "bool" $given) }}true{{ end }}
{{- end }}
