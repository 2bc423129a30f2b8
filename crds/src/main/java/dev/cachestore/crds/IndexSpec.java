package dev.cachestore.crds;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.cachestore.protocol.settings.Settings;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;

/** One way to look entries up by a field of their value. */
public record IndexSpec(
        @Required
        @Size(max = 63)
        @ValidationRule(
                value = "self.matches(r'^" + Settings.INDEX_NAME_PATTERN + "$')",
                message = "must be letters, digits, '.', '_' and '-', and start with a letter or a digit")
        @JsonPropertyDescription("What a request gives as `index`. Required.")
        String name,

        @Required
        @Size(max = 256)
        @ValidationRule(
                value = "self.matches(r'^" + Settings.INDEX_FIELD_PATTERN + "$')",
                message = "must be a dotted path such as contact.email, with no comma, '=' or space")
        @JsonPropertyDescription(
                "A dotted path into the served JSON, such as `contact.email`. Required. Each element of an array counts.")
        String field) {}
