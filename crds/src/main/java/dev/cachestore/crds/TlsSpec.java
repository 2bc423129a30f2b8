package dev.cachestore.crds;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import org.jspecify.annotations.Nullable;

/** TLS towards one server. Secrets are in the store's namespace, and a change in one restarts the pods one at a time. */
public record TlsSpec(
        @Size(min = 1, max = 253)
        @ValidationRule(value = ValidationRules.SECRET, message = ValidationRules.SECRET_MESSAGE)
        @JsonPropertyDescription(
                "A Secret whose `*.crt` entries are all trusted, such as Strimzi's `CLUSTER-cluster-ca-cert`. Default: the JVM's public authorities.")
        @Nullable
        String caSecret,

        @Size(min = 1, max = 253)
        @ValidationRule(value = ValidationRules.SECRET, message = ValidationRules.SECRET_MESSAGE)
        @JsonPropertyDescription(
                "A Secret with `user.crt` and `user.key`, or `tls.crt` and `tls.key`, for mutual TLS. Default: no client certificate.")
        @Nullable
        String clientSecret) {}
