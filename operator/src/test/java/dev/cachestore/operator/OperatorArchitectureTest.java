package dev.cachestore.operator;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class OperatorArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.cachestore.operator");

    @Test
    void packagesDependOneWay() {
        slices().matching("dev.cachestore.operator.(*)")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }

    @Test
    void decidingHasNoClientAndNoClock() {
        noClasses()
                .that()
                .resideInAnyPackage("..model", "..placement", "..rollout", "..workload", "..monitoring", "..status")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*\\.(KubernetesClient|Clock|Topics)|org\\.apache\\.kafka\\..*|java\\.net\\..*")
                .orShould()
                .callMethod(Instant.class, "now")
                .check(CLASSES);
    }
}
