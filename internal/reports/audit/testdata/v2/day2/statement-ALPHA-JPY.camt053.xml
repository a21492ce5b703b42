<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <GrpHdr>
      <MsgId>S20261224-JPY-ALPHA</MsgId>
      <CreDtTm>2026-12-24T15:00:00.000+04:00</CreDtTm>
    </GrpHdr>
    <Stmt>
      <Id>S20261224-JPY-ALPHA</Id>
      <StmtPgntn>
        <PgNb>1</PgNb>
        <LastPgInd>true</LastPgInd>
      </StmtPgntn>
      <ElctrncSeqNb>2</ElctrncSeqNb>
      <CreDtTm>2026-12-24T15:00:00.000+04:00</CreDtTm>
      <Acct>
        <Id><Othr><Id>ALPHA</Id></Othr></Id>
        <Ccy>JPY</Ccy>
        <Ownr>
          <Nm>&quot;Alfa orinak bank&quot; PBY</Nm>
          <Id><OrgId>
            <AnyBIC>ALFXAM20</AnyBIC>
            <Othr><Id>ALPHA</Id></Othr>
          </OrgId></Id>
        </Ownr>
        <Svcr><FinInstnId>
          <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
        </FinInstnId></Svcr>
      </Acct>
      <Bal>
        <Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="JPY">0</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-24</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="JPY">0</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-24</Dt></Dt>
      </Bal>
    </Stmt>
  </BkToCstmrStmt>
</Document>
