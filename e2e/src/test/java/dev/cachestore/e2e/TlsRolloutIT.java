package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.placement.Placement;
import dev.cachestore.testkit.CertificateAuthority;
import dev.cachestore.testkit.HttpTestClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.net.http.HttpClient;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Turning HTTPS on, renewing its certificate and closing the plain port, under reads of which a third are forwarded. */
@ExtendWith(OnCluster.class)
class TlsRolloutIT {
    private static final int KEYS = 100;

    @Test
    void noStepFailsAReadOnAPortThatStaysOpen(TestNamespace namespace) throws InterruptedException {
        CertificateAuthority authority = new CertificateAuthority();
        namespace.fillSource(KEYS);
        StoreHandle store =
                namespace.apply("c", "replicas: 3, networkPolicy: {}").ready();

        Readers plain = new Readers(store, KEYS);
        try (plain) {
            store.patch("http: {tls: {secret: tls}}").awaitReason("Reconciling", "SecretMissing");
            renew(namespace, "tls", authority);
            assertThat(store.ready().placement().pods())
                    .extracting(Placement.Member::tlsPort)
                    .containsOnly(8443);
        }
        assertThat(plain.failures).isEmpty();

        namespace.kubectl("patch", "service", "c", "--type=json", "-p", """
                [{"op": "remove", "path": "/spec/ports/0/nodePort"}, {"op": "replace", "path": "/spec/ports/1/nodePort", "value": %d}]
                """.formatted(namespace.port));
        await().until(() -> HttpTestClient.withTls(namespace.port, authority, HttpClient.Version.HTTP_2)
                .get("/stores/c/k1")
                .brief()
                .equals("200 v1"));
        Readers secure = new Readers(store, KEYS, authority.trustingContext().getSocketFactory());
        try (secure) {
            List<String> before = store.incarnations();
            renew(namespace, "tls", authority);
            await().until(() -> store.pods().stream()
                    .allMatch(pod -> namespace
                            .kubectl("logs", pod.getMetadata().getName())
                            .contains("Serving a new certificate")));
            assertThat(store.incarnations()).isEqualTo(before);

            // With another Secret too, so that no new pod has ever had the certificate of an old one.
            renew(namespace, "other", authority);
            store.patch("http: {plain: false, tls: {secret: other}}").ready();
        }

        assertThat(secure.failures).isEmpty();
        assertThat(secure.onNewConnections.get()).isPositive();
        assertThat(store.get().getStatus().endpoint()).isEqualTo("https://c." + namespace.name + ".svc:8443");
        assertThat(namespace.kubectl("get", "service", "c", "-o", "jsonpath={.spec.ports[*].port}"))
                .isEqualTo("8443");
        assertThat(namespace.kubectl("get", "networkpolicy", "c", "-o", "jsonpath={..port}"))
                .isEqualTo("8443 9090");
        assertThatThrownBy(() -> store.read(store.pods().get(0), "k1")).isInstanceOf(KubernetesClientException.class);
    }

    /** With no {@code ca.crt}. */
    private static void renew(TestNamespace namespace, String secret, CertificateAuthority authority) {
        CertificateAuthority.Identity identity = authority.issue("c." + namespace.name + ".svc", "EC");
        namespace.secret(secret, Map.of("tls.crt", identity.certificate(), "tls.key", identity.olderKey()));
    }
}
