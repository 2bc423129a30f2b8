package dev.cachestore.operator.secrets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cachestore.crds.CacheStore;
import dev.cachestore.crds.CacheStoreSpec;
import dev.cachestore.operator.Fixtures;
import dev.cachestore.operator.model.BlockedException;
import dev.cachestore.operator.model.Reason;
import dev.cachestore.protocol.security.SaslLogin;
import dev.cachestore.testkit.CertificateAuthority;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResolvedSecretsTest {
    private static final CertificateAuthority CLUSTER = new CertificateAuthority();
    private static final CertificateAuthority.Identity USER = CLUSTER.issue("user", "RSA");

    private final Map<String, Map<String, String>> secrets = new HashMap<>(Map.of(
            "ca", Map.of("ca.crt", CLUSTER.certificate(), "ca-2026.crt", USER.certificate(), "ca.p12", "binary"),
            "strimzi",
                    Map.of(
                            "user.crt",
                            USER.certificate(),
                            "user.key",
                            USER.key(),
                            "ca.crt",
                            "the clients' CA",
                            "password",
                            "hunter2"),
            "cert-manager", Map.of("tls.crt", USER.certificate(), "tls.key", USER.olderKey()),
            "broken", Map.of("ca.crt", "hunter2")));

    private ResolvedSecrets access(String kafka) {
        CacheStoreSpec spec = new KubernetesSerialization()
                .unmarshal(
                        "spec: {kafka: {bootstrapServers: 'k:1', %s}, source: {topic: t}}".formatted(kafka),
                        CacheStore.class)
                .getSpec();
        return ResolvedSecrets.of(
                spec, name -> Optional.ofNullable(secrets.get(name)).map(Fixtures::secret));
    }

    @ParameterizedTest
    @CsvSource({"strimzi, user", "cert-manager, tls"})
    void secretsAreTakenAsTheirMakersLayThemOut(String client, String stem) {
        ResolvedSecrets secrets =
                access("tls: {caSecret: ca, clientSecret: %s}, sasl: {secret: strimzi}".formatted(client));

        assertThat(secrets.kafka().tls().authorities()).contains(CLUSTER.certificate(), USER.certificate());
        assertThat(secrets.kafka().sasl()).isEqualTo(SaslLogin.withPassword("SCRAM-SHA-512", "strimzi", "hunter2"));
        assertThat(secrets.mounts()).isEqualTo(Map.of("kafka-ca", "ca", "kafka-client", client));
        assertThat(secrets.variables().toString())
                .contains("/kafka-client/" + stem + ".key")
                .doesNotContain("hunter2");
    }

    @Test
    void onlyAnEntryThatIsUsedChangesTheFingerprint() {
        String before = access("sasl: {secret: strimzi}").fingerprint();

        secrets.put("strimzi", Map.of("password", "hunter2"));
        assertThat(access("sasl: {secret: strimzi}").fingerprint()).isEqualTo(before);
        secrets.put("strimzi", Map.of("password", "hunter3"));
        assertThat(access("sasl: {secret: strimzi}").fingerprint()).isNotEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sasl: {secret: absent}      | SecretMissing | Secret absent, which spec.kafka.sasl.secret names, does not exist
            sasl: {secret: ca}          | SecretMissing | has no password
            tls: {clientSecret: ca}     | SecretMissing | has no user.crt
            tls: {caSecret: broken}     | SecretInvalid | the CA is not a certificate
            """)
    void whatIsWrongIsNamedAndNothingQuoted(String kafka, Reason reason, String message) {
        assertThatThrownBy(() -> access(kafka))
                .isInstanceOfSatisfying(
                        BlockedException.class,
                        blocker -> assertThat(blocker.result().reason()).isEqualTo(reason))
                .hasMessageContaining(message)
                .hasMessageNotContaining("hunter2");
    }
}
