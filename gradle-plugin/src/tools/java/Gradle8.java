import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.gradle.api.internal.file.FileCollectionFactory;
import org.gradle.cli.CommandLineParser;
import org.gradle.initialization.BuildLayoutParameters;
import org.gradle.initialization.DefaultBuildCancellationToken;
import org.gradle.initialization.DefaultBuildRequestContext;
import org.gradle.initialization.DefaultBuildRequestMetaData;
import org.gradle.initialization.NoOpBuildEventConsumer;
import org.gradle.initialization.layout.BuildLayoutFactory;
import org.gradle.internal.buildprocess.BuildProcessState;
import org.gradle.internal.classpath.ClassPath;
import org.gradle.internal.classpath.DefaultClassPath;
import org.gradle.internal.instrumentation.agent.AgentStatus;
import org.gradle.internal.logging.LoggingManagerInternal;
import org.gradle.internal.logging.services.LoggingServiceRegistry;
import org.gradle.internal.nativeintegration.services.NativeServices;
import org.gradle.launcher.cli.BuildEnvironmentConfigurationConverter;
import org.gradle.launcher.exec.BuildExecutor;
import org.gradle.launcher.exec.DefaultBuildActionParameters;
import org.gradle.tooling.internal.provider.action.ExecuteBuildAction;

/** Runs one build in this JVM from dev.gradleplugins:gradle-api:8.11.1, which lacks only a launcher. */
public final class Gradle8 {
    /** The jar lacks the in-process Java compiler, so run javac as a program. */
    private static final String INIT = """
        gradle.lifecycle.beforeProject { p -> p.tasks.withType(JavaCompile).configureEach { t ->
            t.options.incremental = false
            t.options.fork = true
            t.doFirst { it.options.forkOptions.executable = it.javaCompiler.get().executablePath.asFile.path }
        } }
        """;

    private Gradle8() { }

    /** Gradle looks for a jar per module. All classes are in the one jar, so empty ones do. */
    private static ClassPath modules(Path folder) throws Exception {
        var names = new TreeSet<>(List.of("javax.inject", "gradle-build-profile",
            "gradle-declarative-dsl-tooling-builders", "gradle-java-compiler-plugin",
            "gradle-kotlin-dsl-provider-plugins", "gradle-kotlin-dsl-tooling-builders", "gradle-test-kit"));
        var location = BuildExecutor.class.getProtectionDomain().getCodeSource().getLocation();
        try (var api = new ZipFile(new File(location.toURI()))) {
            api.stream().map(ZipEntry::getName).filter(name -> name.endsWith("-classpath.properties"))
                .forEach(name -> names.add(name.replace("-classpath.properties", "")));
        }
        var jars = new ArrayList<File>();
        for (var name : names) {
            var jar = folder.resolve(name + "-1.jar");
            jars.add(jar.toFile());
            if (Files.exists(jar)) {
                continue;
            }
            try (var zip = new ZipOutputStream(Files.newOutputStream(jar))) {
                zip.putNextEntry(new ZipEntry(name + "-classpath.properties"));
            }
        }
        return DefaultClassPath.of(jars);
    }

    public static void main(String[] args) throws Exception {
        var home = new BuildLayoutParameters().getGradleUserHomeDir();
        var folder = Files.createDirectories(home.toPath().resolve("gradle8-modules"));
        var logging = LoggingServiceRegistry.newCommandLineProcessLogging();
        var console = logging.getFactory(LoggingManagerInternal.class).create().start();
        NativeServices.initializeOnDaemon(home, NativeServices.NativeServicesMode.ENABLED);
        var process = new BuildProcessState(
            false, AgentStatus.disabled(), modules(folder), logging, NativeServices.getInstance());
        var services = process.getServices();
        var converter = new BuildEnvironmentConfigurationConverter(
            new BuildLayoutFactory(), services.get(FileCollectionFactory.class));
        var parser = new CommandLineParser().allowUnknownOptions().allowMixedSubcommandsAndOptions();
        converter.configure(parser);
        var start = converter.convertParameters(parser.parse(args), null).getStartParameter();
        start.addInitScript(Files.writeString(folder.resolve("init.gradle"), INIT).toFile());
        console.setLevelInternal(start.getLogLevel());
        console.attachProcessConsole(start.getConsoleOutput());
        var result = services.get(BuildExecutor.class).execute(
            new ExecuteBuildAction(start),
            new DefaultBuildActionParameters(System.getProperties(), System.getenv(), new File("").getAbsoluteFile(),
                start.getLogLevel(), false, ClassPath.EMPTY),
            new DefaultBuildRequestContext(new DefaultBuildRequestMetaData(System.currentTimeMillis()),
                new DefaultBuildCancellationToken(), new NoOpBuildEventConsumer()));
        console.flush();
        process.close();
        System.exit(result.hasFailure() ? 1 : 0);
    }
}
