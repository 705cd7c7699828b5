<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-downside-project">
    <comment>Downside project</comment>
    <icon name="org.downside.Downside"/>
    <glob pattern="*.downside"/>
    <magic priority="70">
      <match type="string" offset="0" value="PK\003\004">
        <match type="string" offset="30" value="downside.json"/>
      </match>
    </magic>
  </mime-type>
</mime-info>
