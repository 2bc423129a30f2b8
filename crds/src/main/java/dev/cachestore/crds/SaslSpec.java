package dev.cachestore.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import org.jspecify.annotations.Nullable;

/** A Kafka user with a password. */
public record SaslSpec(
        @JsonPropertyDescription(
                "Default `SCRAM-SHA-512`. Also `SCRAM-SHA-256`, and `PLAIN`, which without `tls` sends the password in the clear.")
        Mechanism mechanism,

        @Required
        @Size(min = 1, max = 253)
        @ValidationRule(value = ValidationRules.SECRET, message = ValidationRules.SECRET_MESSAGE)
        @JsonPropertyDescription("A Secret with `password`, such as a Strimzi user's. Required.")
        String secret,

        @Size(min = 1, max = 256)
        @JsonPropertyDescription("Default: the Secret's `username` entry, or else the Secret's name.")
        @Nullable
        String username) {

    /** The SASL mechanisms that need no code or file of the user's. */
    public enum Mechanism {
        PLAIN,
        @JsonProperty("SCRAM-SHA-256")
        SCRAM_SHA_256,
        @JsonProperty("SCRAM-SHA-512")
        SCRAM_SHA_512
    }

    public SaslSpec {
        mechanism = requireNonNullElse(mechanism, Mechanism.SCRAM_SHA_512);
    }
}
