<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <!-- CHECK: the exchange has no BIC (bic) -->
  <!-- CHECK: the exchange has no USD account (accounts) -->
  <!-- CHECK: the exchange names no bank for its USD account (banks), so the order is addressed to the payee's side -->
  <!-- CHECK: ALPHA names no bank for its USD account (banks) -->
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261224-000007</MsgId>
      <CreDtTm>2026-12-24T15:00:00.000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf>
        <SttlmMtd>INDA</SttlmMtd>
      </SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261224-000007</InstrId>
        <EndToEndId>P20261224-000007</EndToEndId>
        <TxId>P20261224-000007</TxId>
        <UETR>c36066cd-d103-4f51-8d3b-efc9ef88116f</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="USD">9000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-24</IntrBkSttlmDt>
      <InstgAgt><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></InstgAgt>
      <InstdAgt><FinInstnId>
        <BICFI>ALFXAM20</BICFI>
      </FinInstnId></InstdAgt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <BICFI>ALFXAM20</BICFI>
      </FinInstnId></Cdtr>
      <CdtrAcct><Id><Othr><Id>900010000002</Id></Othr></Id></CdtrAcct>
      <RmtInf><Ustrd>FX settlement, 2026-12-24</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
