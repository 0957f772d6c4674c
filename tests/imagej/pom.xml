<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>vsnr</groupId>
    <artifactId>vsnr-parent</artifactId>
    <version>1.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>vsnr-imagej-tests</artifactId>
  <name>VSNR in a running ImageJ</name>
  <description>Neither VSNR nor JNA is on this class path: ImageJ finds the built jars in a plugins folder.</description>

  <dependencies>
    <dependency>
      <groupId>net.imagej</groupId>
      <artifactId>ij</artifactId>
      <version>${ij.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <user.home>${project.build.directory}/home</user.home>
            <sun.awt.disableGtkFileDialogs>true</sun.awt.disableGtkFileDialogs>
          </systemPropertyVariables>
          <forkedProcessTimeoutInSeconds>600</forkedProcessTimeoutInSeconds>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- -Dvsnr.secondJava=PATH/bin/java repeats the tests of macros there. -->
      <id>second-java</id>
      <activation>
        <property>
          <name>vsnr.secondJava</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>second-java</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <jvm>${vsnr.secondJava}</jvm>
                  <includes>
                    <include>**/MacroTest.java</include>
                  </includes>
                  <excludedGroups>once</excludedGroups>
                  <reportNameSuffix>second-java</reportNameSuffix>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
