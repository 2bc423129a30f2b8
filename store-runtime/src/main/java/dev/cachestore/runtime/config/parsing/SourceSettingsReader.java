package dev.cachestore.runtime.config.parsing;

import dev.cachestore.protocol.changelog.DataSettings;
import dev.cachestore.protocol.expression.CelExpression;
import dev.cachestore.protocol.settings.Setting;
import dev.cachestore.protocol.settings.Settings;
import dev.cachestore.runtime.config.SettingsException;
import dev.cachestore.runtime.config.StoreSettings;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads what the source's records are, and what is to be made of them. */
record SourceSettingsReader(ConfigValues values) {

    StoreSettings.Source read(String topic, String changelog, boolean decodes, @Nullable String function) {
        DataSettings dataSettings = DataSettings.of(setting -> function != null && setting.equals(Settings.TRANSFORM)
                ? StoreSettings.FUNCTION + function
                : checkedText(setting));
        requireCompiles(Settings.FILTER, CelExpression::filter);
        if (function == null) {
            requireCompiles(Settings.TRANSFORM, CelExpression::transform);
        }
        if (function != null && values.isSet(Settings.TRANSFORM)) {
            throw new SettingsException("There is both a TRANSFORM and a Java function. Keep one.");
        }
        if (!dataSettings.get(Settings.SCHEMAS).isEmpty()
                && !dataSettings.get(Settings.VALUE_FORMAT).equals("registry")) {
            throw new SettingsException("%s needs %s=registry, as other records have no schema."
                    .formatted(values.label(Settings.SCHEMAS), values.label(Settings.VALUE_FORMAT)));
        }
        if (decodes
                && List.of(dataSettings.get(Settings.KEY_FORMAT), dataSettings.get(Settings.VALUE_FORMAT))
                        .contains("registry")) {
            values.require(List.of(Settings.SCHEMA_REGISTRY_URL), "The format registry needs it.");
        }
        boolean halts = values.get(Settings.ON_INVALID).equals("Halt");
        String deadLetters = values.find(Settings.DEAD_LETTER_TOPIC).orElse(null);
        if (topic.equals(deadLetters) || changelog.equals(deadLetters)) {
            throw values.wrong(Settings.DEAD_LETTER_TOPIC, "another topic than the source and the changelog");
        }
        return new StoreSettings.Source(
                dataSettings, new ConnectionSettingsReader(values).registry(), halts, deadLetters);
    }

    private <T> String checkedText(Setting<T> setting) {
        return values.find(setting).map(setting.type()::format).orElse("");
    }

    private void requireCompiles(Setting<String> setting, Consumer<String> compiler) {
        try {
            values.find(setting).ifPresent(compiler);
        } catch (IllegalArgumentException e) {
            throw new SettingsException("%s does not compile: %s.".formatted(values.label(setting), e.getMessage()));
        }
    }
}
