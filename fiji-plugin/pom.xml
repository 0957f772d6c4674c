<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>vsnr</groupId>
    <artifactId>vsnr-parent</artifactId>
    <version>1.1.0</version>
  </parent>
  <artifactId>vsnr-imagej</artifactId>
  <name>VSNR plugin for Fiji and ImageJ</name>

  <dependencies>
    <dependency>
      <groupId>vsnr</groupId>
      <artifactId>vsnr-bridge</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>net.imagej</groupId>
      <artifactId>ij</artifactId>
      <version>${ij.version}</version>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <resource>
        <!-- The Help button shows the same pages as the documentation. -->
        <directory>../docs</directory>
        <targetPath>vsnr/manual</targetPath>
        <includes>
          <include>fiji*.md</include>
          <include>images/fiji*.png</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- Any window that a macro or a script would build fails these tests. -->
          <systemPropertyVariables>
            <java.awt.headless>true</java.awt.headless>
            <user.home>${project.build.directory}/home</user.home>
          </systemPropertyVariables>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <configuration>
          <createDependencyReducedPom>false</createDependencyReducedPom>
        </configuration>
        <executions>
          <execution>
            <id>old-macros</id>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <!-- This jar holds nothing but the old commands' names. -->
              <outputFile>${project.build.directory}/VSNR_Old_Macros.jar</outputFile>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
                  <resource>plugins.config</resource>
                  <file>src/main/old-macros/plugins.config</file>
                </transformer>
              </transformers>
            </configuration>
          </execution>
          <execution>
            <id>imagej</id>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <!-- The command line runs on this copy of ImageJ, whatever repository it came from. -->
              <outputFile>${project.build.directory}/ij.jar</outputFile>
              <artifactSet>
                <includes>
                  <include>net.imagej:ij</include>
                </includes>
              </artifactSet>
              <filters>
                <filter>
                  <artifact>vsnr:*</artifact>
                  <excludes>
                    <exclude>**</exclude>
                  </excludes>
                </filter>
              </filters>
            </configuration>
          </execution>
          <execution>
            <id>plugin</id>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <!-- ImageJ looks only into jars with an underscore in their name. -->
              <outputFile>${project.build.directory}/VSNR_.jar</outputFile>
              <artifactSet>
                <includes>
                  <include>vsnr:*</include>
                </includes>
              </artifactSet>
              <transformers>
                <!-- JNA travels as a closed jar, which is opened only in a host that has none. -->
                <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
                  <resource>vsnr/jna/jna.jar</resource>
                  <file>${settings.localRepository}/net/java/dev/jna/jna/${jna.version}/jna-${jna.version}.jar</file>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
                  <resource>META-INF/THIRD-PARTY-NOTICES.txt</resource>
                  <file>${project.basedir}/../notices/plugin.txt</file>
                </transformer>
              </transformers>
              <filters>
                <filter>
                  <artifact>vsnr:vsnr-bridge</artifact>
                  <excludes>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                  </excludes>
                </filter>
              </filters>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- Debian keeps JNA's native half outside its jar. -->
      <id>debian</id>
      <build>
        <resources>
          <resource>
            <directory>/usr/lib/x86_64-linux-gnu/jni</directory>
            <targetPath>vsnr/jna/linux-x86-64</targetPath>
            <includes>
              <include>libjnidispatch.system.so</include>
            </includes>
          </resource>
          <resource>
            <directory>/usr/lib/aarch64-linux-gnu/jni</directory>
            <targetPath>vsnr/jna/linux-aarch64</targetPath>
            <includes>
              <include>libjnidispatch.system.so</include>
            </includes>
          </resource>
        </resources>
      </build>
    </profile>
  </profiles>
</project>
