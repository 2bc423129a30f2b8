package dev.cachestore.runtime.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.cachestore.protocol.status.Fault;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RetryLoopTest {
    static Stream<Arguments> errors() {
        return Stream.of(
                arguments(new TransactionAbortableException("abort"), Fault.Kind.Retrying),
                arguments(new ProducerFencedException("fenced"), Fault.Kind.Retrying),
                arguments(new TopicAuthorizationException(Set.of("t")), Fault.Kind.KafkaRefused),
                arguments(new SaslAuthenticationException("password"), Fault.Kind.KafkaRefused),
                arguments(new TimeoutException("commit"), Fault.Kind.KafkaUnreachable));
    }

    @ParameterizedTest
    @MethodSource("errors")
    void aKafkaErrorIsNamedThroughItsWrapperAndTheWorkStartsOver(KafkaException error, Fault.Kind kind) {
        AtomicInteger attempts = new AtomicInteger();
        RetryLoop loop = new RetryLoop("test", "brokers", SystemTime.INSTANCE, () -> {
            attempts.incrementAndGet();
            throw new KafkaException("in an error state", error);
        });
        loop.start();

        await().until(() -> attempts.get() > 1);

        assertThat(loop.fault().orElseThrow().kind()).isEqualTo(kind);
        assertThat(loop.isDead()).isFalse();
        loop.stop(Duration.ZERO);
    }

    @Test
    void anyOtherErrorLeavesItDead() {
        RetryLoop loop = new RetryLoop("test", "brokers", SystemTime.INSTANCE, () -> {
            throw new AssertionError("thrown on purpose");
        });

        loop.start();

        await().untilAsserted(() -> assertThat(loop.isDead()).isTrue());
    }

    @Test
    void aLoopTakesThePausesOfItsPacerAndStopsInOne() {
        AtomicInteger steps = new AtomicInteger();
        RetryLoop loop = new RetryLoop("test", "brokers", SystemTime.INSTANCE, steps::incrementAndGet);

        loop.start(backlog -> () -> steps.get() < 3 ? Duration.ZERO : Duration.ofDays(1));
        await().until(() -> steps.get() >= 3);
        loop.stop(Duration.ofSeconds(30));

        assertThat(steps).hasValue(3);
        assertThat(loop.isDead()).isFalse();
    }
}
