package dev.cachestore.protocol.security;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a Kafka client secures its connection and says who it is. */
public record KafkaSecurity(@Nullable Tls tls, @Nullable Sasl sasl) {
    public static final KafkaSecurity NONE = new KafkaSecurity(null, null);

    /** The mechanism is PLAIN, SCRAM-SHA-256 or SCRAM-SHA-512. */
    public record Sasl(String mechanism, String username, String password) {
        @Override
        public String toString() {
            return mechanism;
        }
    }

    public Map<String, String> clientSettings() {
        Map<String, String> settings = new HashMap<>();
        if (tls != null) {
            settings.put("security.protocol", "SSL");
            if (!tls.authorities().isEmpty()) {
                settings.put("ssl.truststore.type", "PEM");
                settings.put("ssl.truststore.certificates", tls.authorities());
            }
            if (!tls.key().isEmpty()) {
                settings.put("ssl.keystore.type", "PEM");
                settings.put("ssl.keystore.certificate.chain", tls.certificate());
                settings.put("ssl.keystore.key", tls.key());
            }
        }
        if (sasl != null) {
            String module = sasl.mechanism().equals("PLAIN") ? "plain.PlainLoginModule" : "scram.ScramLoginModule";
            settings.put("security.protocol", tls == null ? "SASL_PLAINTEXT" : "SASL_SSL");
            settings.put("sasl.mechanism", sasl.mechanism());
            settings.put(
                    "sasl.jaas.config",
                    "org.apache.kafka.common.security.%s required username=%s password=%s;"
                            .formatted(module, quoted(sasl.username()), quoted(sasl.password())));
        }
        return settings;
    }

    /** In octal, as the JAAS parser takes it. So no text can end the string, or look like a ${variable} to Kafka. */
    private static String quoted(String text) {
        return text.chars()
                .mapToObj(c -> c < ' ' || "\"\\$".indexOf(c) >= 0 ? "\\%03o".formatted(c) : String.valueOf((char) c))
                .collect(joining("", "\"", "\""));
    }
}
