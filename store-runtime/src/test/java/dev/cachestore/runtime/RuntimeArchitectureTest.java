package dev.cachestore.runtime;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.cachestore.protocol.Internal;
import dev.cachestore.runtime.loop.MonotonicTime;
import dev.cachestore.runtime.loop.SystemTime;
import java.time.Instant;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.Test;

class RuntimeArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.cachestore.runtime");

    @Test
    void dataFlowsOneWay() {
        slices().matching("dev.cachestore.runtime.(**)")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }

    @Test
    void ingestAndTheCopiesShareNothingButKafka() {
        noClasses()
                .that()
                .resideInAPackage("..ingest")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..copies", "..storage..")
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAPackage("..copies")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..ingest", "..format..")
                .check(CLASSES);
    }

    @Test
    void theEngineNeedsNoHttpRedisCelOrRegistry() {
        noClasses()
                .that()
                .resideInAnyPackage("..engine", "..storage.memory")
                .should()
                .transitivelyDependOnClassesThat(resideInAnyPackage(
                        "..serving..",
                        "..redis",
                        "..disk",
                        "org.rocksdb..",
                        "..registry",
                        "..cel..",
                        "..expression",
                        "..parsing",
                        "io.vertx..",
                        "io.netty..",
                        "io.micrometer..",
                        "com.google.protobuf..",
                        "org.apache.avro.."))
                .check(CLASSES);
    }

    @Test
    void theTableAndTheFormatsKnowNothingOfKafka() {
        noClasses()
                .that()
                .resideInAnyPackage("..table", "..format")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.kafka..")
                .check(CLASSES);
    }

    @Test
    void allButTheLibraryIsMarkedInternal() {
        JavaClasses shipped = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages(
                        "dev.cachestore.runtime",
                        "dev.cachestore.protocol",
                        "dev.cachestore.embedded",
                        "dev.cachestore.server");

        assertThat(shipped.stream()
                        .filter(type -> type.isTopLevelClass()
                                && type.getModifiers().contains(JavaModifier.PUBLIC)
                                && !type.getPackage().isAnnotatedWith(Internal.class))
                        .map(JavaClass::getSimpleName))
                .containsExactlyInAnyOrder(
                        "EmbeddedStore",
                        "StoreBuilder",
                        "Listener",
                        "StoreException",
                        "SourcePosition",
                        "StoreHttpServer");
    }

    @Test
    void theLoopsAreGivenTheirClientsAndTheirClock() {
        noClasses()
                .that()
                .resideInAnyPackage("..inbound..", "..copies..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(KafkaConsumer.class, KafkaProducer.class, Admin.class, SystemTime.class)
                .orShould()
                .callMethodWhere(target(nameMatching("now|age|isOlderThan"))
                        .and(target(owner(belongToAnyOf(MonotonicTime.class, Instant.class)))))
                .orShould()
                .callMethodWhere(target(nameMatching("nanoTime|currentTimeMillis|sleep"))
                        .and(target(owner(belongToAnyOf(System.class, Thread.class)))))
                .check(CLASSES);
    }
}
