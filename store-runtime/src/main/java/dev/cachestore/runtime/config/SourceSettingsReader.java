package dev.cachestore.runtime.config;

import dev.cachestore.protocol.changelog.DataSettings;
import dev.cachestore.protocol.expression.CelExpression;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads what the source's records are, and what is to be made of them. */
record SourceSettingsReader(ConfigValues variables) {

    StoreSettings.Source read(String topic, String changelog, boolean decodes, @Nullable String function) {
        DataSettings dataSettings = new DataSettings(
                topic,
                variables.choice(
                        Variable.KEY_FORMAT, "string", "bytes", "int32", "int64", "double", "uuid", "registry"),
                variables.choice(
                        Variable.VALUE_FORMAT,
                        "auto",
                        "json",
                        "string",
                        "bytes",
                        "int32",
                        "int64",
                        "double",
                        "registry"),
                variables
                        .list(Variable.SCHEMAS, "[^,\\p{Cntrl}]{1,256}", "record names with commas between them")
                        .orElse(List.of()),
                expression(Variable.FILTER, CelExpression::filter),
                function == null
                        ? expression(Variable.TRANSFORM, CelExpression::transform)
                        : StoreSettings.FUNCTION + function);
        if (function != null && variables.text(Variable.TRANSFORM).isPresent()) {
            throw new SettingsException("There is both a TRANSFORM and a Java function. Keep one.");
        }
        if (!dataSettings.schemas().isEmpty() && !dataSettings.valueFormat().equals("registry")) {
            throw new SettingsException("%s needs %s=registry, as other records have no schema."
                    .formatted(variables.label(Variable.SCHEMAS), variables.label(Variable.VALUE_FORMAT)));
        }
        if (decodes
                && List.of(dataSettings.keyFormat(), dataSettings.valueFormat()).contains("registry")) {
            variables.require(List.of(Variable.SCHEMA_REGISTRY_URL), "The format registry needs it.");
        }
        boolean halts = variables.choice(Variable.ON_INVALID, "Skip", "Halt").equals("Halt");
        String deadLetters = variables.name(Variable.DEAD_LETTER_TOPIC).orElse(null);
        if (topic.equals(deadLetters) || changelog.equals(deadLetters)) {
            throw variables.wrong(Variable.DEAD_LETTER_TOPIC, "another topic than the source and the changelog");
        }
        return new StoreSettings.Source(
                dataSettings, new ConnectionSettingsReader(variables).registry(), halts, deadLetters);
    }

    private String expression(Variable variable, Consumer<String> compiler) {
        try {
            variables.text(variable).ifPresent(compiler);
            return variables.text(variable).orElse("");
        } catch (IllegalArgumentException e) {
            throw new SettingsException(
                    "%s does not compile: %s.".formatted(variables.label(variable), e.getMessage()));
        }
    }
}
