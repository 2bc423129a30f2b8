package dev.cachestore.protocol.changelog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicIdException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TopicIdLookupTest {
    private static final Uuid ID = new Uuid(1, 2);
    private static final Map<String, String> WANTED = Map.of("t", ID.toString());

    private KafkaException error;
    private int requests;

    private final TopicIdLookup lookup = new TopicIdLookup(ids -> {
        requests++;
        return this::answer;
    });

    private List<TopicDescription> answer() {
        if (error != null) {
            throw error;
        }
        List<Node> nodes = List.of(Node.noNode());
        return List.of(
                new TopicDescription("t", false, List.of(new TopicPartitionInfo(0, null, nodes, nodes)), Set.of(), ID));
    }

    private Optional<Map<String, TopicAdmin.Topic>> describe(Map<String, String> idsByName) {
        return lookup.request(idsByName).get();
    }

    @Test
    void theRequestIsSentBeforeAnyoneWaitsForIt() {
        var answer = lookup.request(WANTED);
        assertThat(requests).isEqualTo(1);

        assertThat(answer.get()).isPresent();
        assertThat(requests).isEqualTo(1);
    }

    @Test
    void onlyATopicThatHasBothTheNameAndTheIdIsFound() {
        assertThat(describe(WANTED)).contains(Map.of("t", new TopicAdmin.Topic("t", ID.toString(), 1, 1)));
        assertThat(describe(Map.of("other", ID.toString()))).isEmpty();
    }

    @Test
    void aTopicWithNoIdIsNotAskedFor() {
        assertThat(describe(Map.of("t", TopicAdmin.NO_ID))).isEmpty();
        assertThat(requests).isZero();
    }

    @Test
    void anIdThatWasUnknownIsAskedForAgain() {
        error = new UnknownTopicIdException("gone");
        assertThat(describe(WANTED)).isEmpty();

        error = null;
        assertThat(describe(WANTED)).isPresent();
    }

    static Stream<KafkaException> refusals() {
        return Stream.of(new UnsupportedVersionException("too old"), new TimeoutException("no answer"));
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void brokersThatCannotAnswerAreLeftAlone(KafkaException refusal) {
        error = refusal;

        assertThat(describe(WANTED)).isEmpty();
        assertThat(describe(WANTED)).isEmpty();
        assertThat(requests).isEqualTo(1);
    }

    @Test
    void onceBrokersHaveAnsweredATimeoutIsTheCallersToHandle() {
        assertThat(describe(WANTED)).isPresent();
        error = new TimeoutException("away");

        assertThatThrownBy(() -> describe(WANTED)).isSameAs(error);
    }
}
