package dev.cachestore.operator;

import dev.cachestore.operator.topic.AwsIdentityPolicy;
import dev.cachestore.protocol.logging.LogSettings;
import dev.cachestore.protocol.settings.Setting;
import dev.cachestore.protocol.settings.SettingType;
import dev.cachestore.protocol.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The operator's settings, from its environment.
 *
 * @param openShift null to ask the cluster
 * @param namespaces empty for all
 * @param lease null for no leader election
 */
record OperatorOptions(
        String storeImage,
        @Nullable String storePullPolicy,
        List<String> storePullSecrets,
        @Nullable Boolean openShift,
        Set<String> namespaces,
        String ownNamespace,
        @Nullable String lease,
        boolean inCluster,
        AwsIdentityPolicy awsIdentity,
        LogSettings logs) {
    /** Throws IllegalArgumentException with a message for the user. */
    static OperatorOptions from(Map<String, String> environment) {
        UnaryOperator<String> text = name -> environment.getOrDefault(name, "").strip();
        if (text.apply("STORE_IMAGE").isEmpty()) {
            throw new IllegalArgumentException("Set STORE_IMAGE to the store-runtime image that stores are to run.");
        }
        return new OperatorOptions(
                text.apply("STORE_IMAGE"),
                choice(environment, "STORE_IMAGE_PULL_POLICY", "Always", "IfNotPresent", "Never")
                        .orElse(null),
                items(text.apply("STORE_IMAGE_PULL_SECRETS")),
                choice(environment, "OPENSHIFT", "true", "false")
                        .map(Boolean::valueOf)
                        .orElse(null),
                Set.copyOf(items(text.apply("WATCH_NAMESPACES"))),
                text.apply("POD_NAMESPACE").isEmpty() ? "default" : text.apply("POD_NAMESPACE"),
                text.apply("LEASE_NAME").isEmpty() ? null : text.apply("LEASE_NAME"),
                environment.containsKey("KUBERNETES_SERVICE_HOST"),
                AwsIdentityPolicy.parse(text.apply("AWS_IDENTITY_ALLOW")),
                new LogSettings(valueOf(environment, Settings.LOG_LEVEL), valueOf(environment, Settings.LOG_FORMAT)));
    }

    private static List<String> items(String text) {
        return Arrays.stream(text.split("\\s*,\\s*", -1))
                .filter(item -> !item.isEmpty())
                .distinct()
                .toList();
    }

    private static String valueOf(Map<String, String> environment, Setting<String> setting) {
        return parse(environment, setting.variable(), setting.type()).orElseGet(setting::requireDefault);
    }

    private static Optional<String> choice(Map<String, String> environment, String variable, String... words) {
        return parse(environment, variable, new SettingType.Choice(List.of(words)));
    }

    /** Empty if the variable is not set. */
    private static Optional<String> parse(Map<String, String> environment, String variable, SettingType<String> type) {
        return Optional.ofNullable(environment.get(variable))
                .filter(text -> !text.isBlank())
                .map(text -> type.parse(text)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "%s is \"%s\", but must be %s.".formatted(variable, text, type.rule()))));
    }
}
