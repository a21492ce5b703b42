<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <GrpHdr>
      <MsgId>S20261228-AMD-BETA</MsgId>
      <CreDtTm>2026-12-28T15:00:00.000+04:00</CreDtTm>
    </GrpHdr>
    <Stmt>
      <Id>S20261228-AMD-BETA</Id>
      <StmtPgntn>
        <PgNb>1</PgNb>
        <LastPgInd>true</LastPgInd>
      </StmtPgntn>
      <ElctrncSeqNb>3</ElctrncSeqNb>
      <CreDtTm>2026-12-28T15:00:00.000+04:00</CreDtTm>
      <Acct>
        <Id><Othr><Id>BETA</Id></Othr></Id>
        <Ccy>AMD</Ccy>
        <Ownr>
          <Nm>=Beta &lt;script&gt;&quot;B&quot;&lt;/script&gt; &amp; Co</Nm>
          <Id><OrgId>
            <Othr><Id>BETA</Id></Othr>
          </OrgId></Id>
        </Ownr>
        <Svcr><FinInstnId>
          <BICFI>LUMXAM20</BICFI>
        </FinInstnId></Svcr>
      </Acct>
      <Bal>
        <Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="AMD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-28</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="AMD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-28</Dt></Dt>
      </Bal>
      <Ntry>
        <NtryRef>20261228-1</NtryRef>
        <Amt Ccy="AMD">10000000.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-28T10:00:00.000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-28</Dt></ValDt>
        <BkTxCd><Prtry>
          <Cd>deposit</Cd>
          <Issr>LUMXAM20</Issr>
        </Prtry></BkTxCd>
      </Ntry>
      <Ntry>
        <NtryRef>20261228-2</NtryRef>
        <Amt Ccy="AMD">2000000.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-28T15:00:00.000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-28</Dt></ValDt>
        <BkTxCd><Prtry>
          <Cd>net-obligation</Cd>
          <Issr>LUMXAM20</Issr>
        </Prtry></BkTxCd>
      </Ntry>
      <Ntry>
        <NtryRef>20261228-3</NtryRef>
        <Amt Ccy="AMD">12000000.00</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-28T15:00:00.000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-28</Dt></ValDt>
        <BkTxCd><Prtry>
          <Cd>settlement</Cd>
          <Issr>LUMXAM20</Issr>
        </Prtry></BkTxCd>
        <NtryDtls><TxDtls>
          <Refs><EndToEndId>P20261228-000013</EndToEndId></Refs>
          <Amt Ccy="AMD">12000000.00</Amt>
          <CdtDbtInd>DBIT</CdtDbtInd>
        </TxDtls></NtryDtls>
      </Ntry>
    </Stmt>
  </BkToCstmrStmt>
</Document>
