<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cachestore</groupId>
    <artifactId>cachestore</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>store-runtime</artifactId>
  <description>A store's pod: ingests the source, holds changelog partitions, and serves them over HTTP.</description>

  <properties>
    <main.class>dev.cachestore.runtime.Main</main.class>
    <!-- For a container that the operator does not size. The first picks G1, but yields to a collector that is named. -->
    <image.memory>-XX:+AlwaysActAsServerClassMachine -XX:MaxRAMPercentage=60</image.memory>
    <!-- The compiler shares a pod's few cores with its load and its reads, so it is to inline less and to skip what is only warm. -->
    <image.inlining>-XX:InlineSmallCode=1000 -XX:FreqInlineSize=100</image.inlining>
    <image.tier3>-XX:Tier3InvocationThreshold=1000 -XX:Tier3MinInvocationThreshold=500 -XX:Tier3CompileThreshold=5000</image.tier3>
    <image.tier4>-XX:Tier4InvocationThreshold=15000 -XX:Tier4MinInvocationThreshold=2000 -XX:Tier4CompileThreshold=40000</image.tier4>
    <image.options>${image.memory} ${image.inlining} ${image.tier3} ${image.tier4}</image.options>
    <image.skip>false</image.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.cachestore</groupId>
      <artifactId>store-embedded</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.cachestore</groupId>
      <artifactId>store-cel</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.cachestore</groupId>
      <artifactId>store-schemas</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.cachestore</groupId>
      <artifactId>store-redis</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.cachestore</groupId>
      <artifactId>store-disk</artifactId>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-web</artifactId>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-transport-native-epoll</artifactId>
      <classifier>linux-x86_64</classifier>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-transport-native-epoll</artifactId>
      <classifier>linux-aarch_64</classifier>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-registry-prometheus</artifactId>
    </dependency>
    <dependency>
      <groupId>org.yaml</groupId>
      <artifactId>snakeyaml</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-text</artifactId>
    </dependency>
    <dependency>
      <groupId>software.amazon.msk</groupId>
      <artifactId>aws-msk-iam-auth</artifactId>
      <scope>runtime</scope>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
      <scope>runtime</scope>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.cachestore</groupId>
      <artifactId>testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <configuration>
              <filters combine.children="append">
                <!-- RocksDB has a library of 6 MB for each of 15 platforms. -->
                <filter>
                  <artifact>org.rocksdb:rocksdbjni</artifact>
                  <includes>
                    <include>org/**</include>
                    <include>*-linux64.so</include>
                    <include>*-linux-aarch64.so</include>
                    <include>*-osx-arm64.jnilib</include>
                  </includes>
                </filter>
              </filters>
            </configuration>
          </execution>
          <!-- A jar, because the JVM makes no AOT cache for a class path that has a folder. -->
          <execution>
            <id>rocksdb-for-the-image</id>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/for-the-image/rocksdb.jar</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <artifactSet>
                <includes>
                  <include>org.rocksdb:rocksdbjni</include>
                </includes>
              </artifactSet>
              <filters>
                <filter>
                  <artifact>org.rocksdb:rocksdbjni</artifact>
                  <includes>
                    <include>org/**</include>
                    <include>*-linux64.so</include>
                    <include>*-linux-aarch64.so</include>
                  </includes>
                </filter>
              </filters>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- The image has only RocksDB's classes and its libraries for Linux, in place of the whole jar. -->
      <plugin>
        <groupId>com.google.cloud.tools</groupId>
        <artifactId>jib-maven-plugin</artifactId>
        <dependencies>
          <dependency>
            <groupId>com.google.cloud.tools</groupId>
            <artifactId>jib-layer-filter-extension-maven</artifactId>
            <version>0.3.0</version>
          </dependency>
        </dependencies>
        <configuration>
          <container>
            <extraClasspath>/app/rocksdb.jar</extraClasspath>
          </container>
          <extraDirectories>
            <paths>
              <path>
                <from>${project.build.directory}/for-the-image</from>
                <into>/app</into>
              </path>
            </paths>
          </extraDirectories>
          <pluginExtensions>
            <pluginExtension>
              <implementation>com.google.cloud.tools.jib.maven.extension.layerfilter.JibLayerFilterExtension</implementation>
              <configuration implementation="com.google.cloud.tools.jib.maven.extension.layerfilter.Configuration">
                <filters>
                  <filter>
                    <glob>**/rocksdbjni-*.jar</glob>
                  </filter>
                </filters>
              </configuration>
            </pluginExtension>
          </pluginExtensions>
        </configuration>
      </plugin>
      <!-- Most of these tests wait, so two classes run at a time. Each test has topics of its own. -->
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <properties>
            <configurationParameters>
              junit.jupiter.execution.parallel.enabled=true
              junit.jupiter.execution.parallel.mode.classes.default=concurrent
              junit.jupiter.execution.parallel.config.strategy=fixed
              junit.jupiter.execution.parallel.config.fixed.parallelism=2
              junit.jupiter.execution.parallel.config.fixed.max-pool-size=2
            </configurationParameters>
          </properties>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <!-- For HostProgramIT. -->
          <execution>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputFile>${project.build.directory}/runtime-classpath</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- The property is the folder that AotTraining wrote. It has no default: the JVM cannot tell that a cache is for older jars of the same size. -->
    <profile>
      <id>aot-cache</id>
      <activation>
        <property>
          <name>image.aotCache</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>com.google.cloud.tools</groupId>
            <artifactId>jib-maven-plugin</artifactId>
            <configuration>
              <extraDirectories>
                <paths combine.children="append">
                  <path>
                    <from>${image.aotCache}</from>
                    <into>/</into>
                  </path>
                </paths>
              </extraDirectories>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
