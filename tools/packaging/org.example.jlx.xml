<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="video/x-jlx">
    <comment>JLX recording</comment>
    <glob pattern="*.jlx"/>
    <magic>
      <match type="string" offset="0" value="JLX1"/>
      <match type="string" offset="0" value="JLX2"/>
    </magic>
  </mime-type>
  <mime-type type="video/x-phantom-cine">
    <comment>Phantom recording</comment>
    <glob pattern="*.cine"/>
  </mime-type>
  <mime-type type="video/x-photron">
    <comment>Photron recording</comment>
    <glob pattern="*.cih"/>
    <glob pattern="*.cihx"/>
    <glob pattern="*.mraw"/>
  </mime-type>
  <mime-type type="video/x-norpix-seq">
    <comment>NorPix sequence</comment>
    <glob pattern="*.seq" weight="40"/>
    <magic>
      <match type="string" offset="0" value="\xed\xfe\x00\x00N\x00o\x00r\x00"/>
    </magic>
  </mime-type>
  <mime-type type="video/x-ser">
    <comment>SER recording</comment>
    <glob pattern="*.ser" weight="40"/>
    <magic>
      <match type="string" offset="0" value="LUCAM-RECORDER"/>
    </magic>
  </mime-type>
</mime-info>
