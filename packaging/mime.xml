<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-nexrad-level3">
    <comment>Level III radar product</comment>
    <glob pattern="*.nids"/>
    <magic><match type="string" offset="0:12" value="SDUS"/></magic>
  </mime-type>
  <mime-type type="application/x-fengyun-awx">
    <comment>AWX satellite product</comment>
    <glob pattern="*.awx"/>
    <magic>
      <match type="string" offset="30" value="SAT2004"/>
      <match type="string" offset="30" value="SAT96"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-redbook-chart">
    <comment>Redbook chart</comment>
    <glob pattern="*.rbk"/>
  </mime-type>
  <mime-type type="application/x-wxlens-workspace">
    <comment>wxlens workspace</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.wxlens"/>
    <magic><match type="string" offset="0" value="wxlens_workspace"/></magic>
  </mime-type>
</mime-info>
