<?xml version="1.0" encoding="UTF-8"?>
<!-- The files that we offer to open. The Windows installer and the macOS bundle take them from here too. -->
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
    <glob pattern="*.chd" weight="40"/>
  </mime-type>
  <mime-type type="image/x-adobe-dng">
    <comment>DNG picture</comment>
    <glob pattern="*.dng"/>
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
  <mime-type type="image/x-pco-b16">
    <comment>pco picture</comment>
    <glob pattern="*.b16" weight="40"/>
    <magic>
      <match type="string" offset="0" value="PCO-"/>
    </magic>
  </mime-type>
  <mime-type type="image/x-lavision-im7">
    <comment>LaVision picture</comment>
    <glob pattern="*.im7" weight="40"/>
  </mime-type>
  <mime-type type="video/x-princeton-spe">
    <comment>Princeton Instruments recording</comment>
    <glob pattern="*.spe" weight="40"/>
  </mime-type>
  <mime-type type="video/x-andor-sif">
    <comment>Andor recording</comment>
    <glob pattern="*.sif" weight="40"/>
    <glob pattern="*.sifx" weight="40"/>
    <magic>
      <match type="string" offset="0" value="Andor Technology Multi-Channel File"/>
    </magic>
  </mime-type>
  <mime-type type="video/x-cedip-ptw">
    <comment>Infrared recording</comment>
    <glob pattern="*.ptw" weight="40"/>
  </mime-type>
  <mime-type type="video/x-fmf">
    <comment>FlyMovieFormat recording</comment>
    <glob pattern="*.fmf" weight="40"/>
  </mime-type>
  <mime-type type="video/x-hamamatsu-dcimg">
    <comment>Hamamatsu recording</comment>
    <glob pattern="*.dcimg" weight="40"/>
    <magic>
      <match type="string" offset="0" value="DCIMG"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-numpy-array">
    <comment>NumPy array</comment>
    <glob pattern="*.npy" weight="40"/>
    <magic>
      <match type="string" offset="1" value="NUMPY"/>
    </magic>
  </mime-type>
</mime-info>
