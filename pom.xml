<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>vsnr</groupId>
  <artifactId>vsnr-parent</artifactId>
  <version>1.1.0</version>
  <packaging>pom</packaging>
  <name>VSNR for Java</name>

  <licenses>
    <license>
      <name>MIT</name>
    </license>
  </licenses>

  <modules>
    <module>java-bridge</module>
    <module>fiji-plugin</module>
    <module>tests/imagej</module>
  </modules>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>8</maven.compiler.release>
    <!-- One folder for each platform, named as .NET names it. The path is absolute, or relative to java-bridge. -->
    <vsnr.natives>../artifacts/native</vsnr.natives>
    <ij.version>1.53t</ij.version>
    <jna.version>5.14.0</jna.version>
    <junit.version>5.9.2</junit.version>
    <surefire.version>2.22.2</surefire.version>
    <!-- Tests keep what they unpack out of the user's cache, and do not pay for the optimising compiler. -->
    <argLine>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC "-Dvsnr.cache=${project.build.directory}/cache"</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>${junit.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.3.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.10.1</version>
          <configuration>
            <showWarnings>true</showWarnings>
            <compilerArgs>
              <!-- New compilers warn about Java 8 itself, and Debian's jars name optional jars that are not there. -->
              <arg>-Xlint:all,-options,-path</arg>
              <arg>-Werror</arg>
            </compilerArgs>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>${surefire.version}</version>
          <configuration>
            <trimStackTrace>false</trimStackTrace>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.3.0</version>
          <configuration>
            <forceCreation>true</forceCreation>
            <archive>
              <manifest>
                <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
              </manifest>
            </archive>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-shade-plugin</artifactId>
          <version>3.4.1</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <profile>
      <!-- Offline, on a copy of /usr/share/maven-repo. -->
      <id>debian</id>
      <properties>
        <ij.version>debian</ij.version>
        <jna.version>debian</jna.version>
        <junit.version>debian</junit.version>
        <surefire.version>2.22.3</surefire.version>
      </properties>
    </profile>
  </profiles>
</project>
