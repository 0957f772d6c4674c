<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>vsnr</groupId>
    <artifactId>vsnr-parent</artifactId>
    <version>1.1.0</version>
  </parent>
  <artifactId>vsnr-bridge</artifactId>
  <name>VSNR Java bridge</name>

  <dependencies>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <version>${jna.version}</version>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>${vsnr.natives}</directory>
        <targetPath>vsnr/natives</targetPath>
        <includes>
          <include>*/*.so</include>
          <include>*/*.dll</include>
          <include>*/*.dylib</include>
          <include>*/THIRD-PARTY-NOTICES.txt</include>
        </includes>
      </resource>
      <resource>
        <directory>..</directory>
        <targetPath>META-INF</targetPath>
        <includes>
          <include>LICENSE</include>
        </includes>
      </resource>
    </resources>
  </build>
</project>
