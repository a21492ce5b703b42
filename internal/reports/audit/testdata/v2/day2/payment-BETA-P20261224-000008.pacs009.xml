<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <!-- CHECK: the exchange has no BIC (bic) -->
  <!-- CHECK: the exchange has no USD account (accounts) -->
  <!-- CHECK: the exchange names no bank for its USD account (banks), so the order is addressed to the payee's side -->
  <!-- CHECK: BETA has no USD account (accounts) -->
  <!-- CHECK: BETA has no BIC (bic) and no address (town, country) -->
  <!-- CHECK: BETA names no bank for its USD account (banks) -->
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261224-000008</MsgId>
      <CreDtTm>2026-12-24T15:00:00.000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf>
        <SttlmMtd>INDA</SttlmMtd>
      </SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261224-000008</InstrId>
        <EndToEndId>P20261224-000008</EndToEndId>
        <TxId>P20261224-000008</TxId>
        <UETR>2c817ed1-9d90-47ee-b9aa-a07376620bd4</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="USD">1000000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-24</IntrBkSttlmDt>
      <InstgAgt><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></InstgAgt>
      <InstdAgt><FinInstnId>
        <Nm>=Beta &lt;script&gt;&quot;B&quot;&lt;/script&gt; &amp; Co</Nm>
      </FinInstnId></InstdAgt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <Nm>=Beta &lt;script&gt;&quot;B&quot;&lt;/script&gt; &amp; Co</Nm>
      </FinInstnId></Cdtr>
      <RmtInf><Ustrd>FX settlement, 2026-12-24</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
