package io.leanleaf.lab.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** The arrows between the modules. This test is in the lab because only the lab sees them all. */
class ModulesTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.leanleaf");

    @Test
    void modulesUseOnlyThoseBelowThem() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("codec")
                .definedBy("io.leanleaf.codec..")
                .layer("speaker")
                .definedBy("io.leanleaf.speaker..")
                .layer("dataplane")
                .definedBy("io.leanleaf.dataplane..")
                .layer("service")
                .definedBy("io.leanleaf.service..")
                .layer("reflector")
                .definedBy("io.leanleaf.reflector..")
                .layer("pe")
                .definedBy("io.leanleaf.pe..")
                .layer("cli")
                .definedBy("io.leanleaf.cli..")
                .layer("dist")
                .definedBy("io.leanleaf.dist..")
                .layer("lab")
                .definedBy("io.leanleaf.lab..")
                .whereLayer("codec")
                .mayNotAccessAnyLayer()
                .whereLayer("speaker")
                .mayOnlyAccessLayers("codec")
                .whereLayer("dataplane")
                .mayOnlyAccessLayers("codec")
                .whereLayer("service")
                .mayOnlyAccessLayers("codec", "speaker", "dataplane")
                .whereLayer("reflector")
                .mayOnlyAccessLayers("codec", "speaker", "dataplane", "service")
                .whereLayer("pe")
                .mayOnlyAccessLayers("codec", "speaker", "dataplane", "service")
                .whereLayer("lab")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("cli")
                .mayNotAccessAnyLayer()
                .check(CLASSES);
    }

    @Test
    void theDataPlaneKnowsAddressesButNothingOfBgp() {
        noClasses()
                .that()
                .resideInAPackage("io.leanleaf.dataplane..")
                .should()
                .dependOnClassesThat(
                        com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage("io.leanleaf.codec..")
                                .and(com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage(
                                        "io.leanleaf.codec.address..")))
                .check(CLASSES);
    }

    @Test
    void springStaysAtTheEdge() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "io.leanleaf.codec..", "io.leanleaf.speaker..", "io.leanleaf.dataplane..", "io.leanleaf.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.springframework..")
                .check(CLASSES);
    }

    @Test
    void theDaemonsRunNoOtherProgram() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.leanleaf.lab..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(ProcessBuilder.class, Process.class)
                .check(CLASSES);
    }
}
